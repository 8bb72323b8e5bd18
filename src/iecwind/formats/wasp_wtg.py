"""WAsP's turbine file, .wtg."""

import re
from dataclasses import dataclass
from pathlib import Path
from xml.etree.ElementTree import Element

import numpy as np
from defusedxml import DefusedXmlException
from defusedxml.ElementTree import ParseError, fromstring

from iecwind.core.errors import InputError
from iecwind.core.types import Array
from iecwind.files.text import MEGABYTE, parse_number, read_text


@dataclass(frozen=True, eq=False)
class Performance:
    """A turbine's curves at one air density.

    Each of the ``rows`` is speed in m/s, power in kW and thrust coefficient. ``running`` is cut-in and cut-out.
    """

    air_density: float
    rows: Array
    running: tuple[float, float] | None


@dataclass(frozen=True, eq=False)
class TurbineFile:
    """What a .wtg file states. Lengths are in m."""

    diameter: float
    hub_heights: list[float]
    tables: list[Performance]


def read_wtg(path: Path) -> TurbineFile:
    """The turbine in a .wtg file. XML entities are refused, never expanded."""
    text = read_text(path, 5 * MEGABYTE)
    # Drop the declaration: the text is decoded already, and an editor may have saved it in another encoding.
    text = re.sub(r"^\s*<\?xml[^>]*\?>", "", text)
    try:
        root = fromstring(text)
        tables = [_performance(table) for table in root.iter("PerformanceTable")]
        if root.tag != "WindTurbineGenerator" or not tables:
            raise InputError("is not a WAsP turbine file: it has no WindTurbineGenerator with a PerformanceTable")
        heights = [_parsed(height.text or "", "Height") for height in root.iterfind("SuggestedHeights/Height")]
        return TurbineFile(_number(root, "RotorDiameter"), heights, tables)
    except DefusedXmlException:
        raise InputError(f"{path}: declares XML entities, which a turbine file does not need") from None
    except ParseError as error:
        raise InputError(f"{path}: is cut off or is not XML: {error}") from None
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def _performance(table: Element) -> Performance:
    points = [_data_point(point) for point in table.iter("DataPoint")]
    rows = np.array(points).reshape(-1, 3)
    strategy = table.find("StartStopStrategy")
    running = None
    if strategy is not None:
        running = (_number(strategy, "LowSpeedCutIn"), _number(strategy, "HighSpeedCutOut"))
    return Performance(_number(table, "AirDensity"), rows, running)


def _data_point(point: Element) -> tuple[float, float, float]:
    speed = _number(point, "WindSpeed")
    watts = _number(point, "PowerOutput")
    thrust_coefficient = _number(point, "ThrustCoEfficient")
    return speed, watts / 1000, thrust_coefficient


def _number(element: Element, key: str) -> float:
    return _parsed(element.get(key, ""), f"{key} of a {element.tag}")


def _parsed(text: str, what: str) -> float:
    return parse_number(text.strip(), what)
