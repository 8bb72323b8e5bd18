"""What the analysis needs of a set's manifest, checked once."""

import math
from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

from iecwind.core.errors import InputError, require_choice, shown
from iecwind.formats import manifest
from iecwind.formats.manifest import is_number
from iecwind.formats.openfast_output import SUFFIXES
from iecwind.standard.distribution import Weibull

_Key = TypeVar("_Key", bound=Hashable)
_TRANSIENTS = ("EOG", "EDC", "ECD", "ECG", "EWS")


@dataclass(frozen=True)
class Case:
    """A simulation. ``row`` names its row of the load-case table, as in ``6.1 EWM steady``.

    ``onset`` is when its gust or its event begins, if it has one.
    """

    id: str
    dlc: str | None
    row: str
    wind_speed: float
    yaw: float
    seed: int | None
    operating: bool
    has_event: bool
    statistic: str | None
    safety_factor: float
    weight: float | None
    speed_bin: tuple[float, float]
    analysis_start: float
    onset: float | None
    run_time: float
    left_out: str | None
    stems: tuple[str, ...]

    def output(self, folder: Path) -> Path | None:
        """The case's output, if there is one."""
        paths = (folder / (stem + suffix) for suffix in SUFFIXES for stem in self.stems)
        return next((path for path in paths if path.is_file()), None)


@dataclass(frozen=True)
class Climate:
    """The distribution of speeds, if the set has one, and the range in which the turbine operates."""

    distribution: Weibull | None
    cut_in: float
    cut_out: float

    def probability(self, low: float, high: float) -> float:
        """The share of time between two speeds; none if they are the wrong way round."""
        if self.distribution is None:
            raise InputError(f"{manifest.NAME}: has neither weibull nor vave, so the speeds cannot be weighted")
        return float(self.distribution.probability(low, high)) if high > low else 0.0


def read_climate(content: manifest.Manifest) -> Climate:
    """The distribution that the set's weights were made from."""
    distribution = None
    if values := content.inputs.get("weibull"):
        if not (isinstance(values, list) and len(values) == 2 and all(is_number(v) and v > 0 for v in values)):
            raise InputError(f"{manifest.NAME}: weibull is {shown(values)}; it must be a scale and a shape")
        distribution = Weibull(*values)
    elif content.inputs.get("vave"):
        distribution = Weibull.rayleigh(content.number("vave"))
    return Climate(distribution, content.number("cut_in"), content.number("cut_out"))


def read_case(entry: Mapping[str, Any], folder: Path) -> Case:
    """A case of the manifest."""
    name, source = entry["id"], folder / manifest.NAME

    def number(key: str, low: float = 0.0) -> float:
        if not is_number(value := entry.get(key)) or entry[key] < low:
            raise InputError(f"{source}: {key} of {name} is {shown(value)}; write the set again with gen")
        return float(entry[key])

    dlc, model, event = entry.get("dlc"), str(entry.get("model")), str(entry.get("event"))
    require_choice(f"state of {name}", entry.get("state"), ("operating", "parked", "locked"))
    require_choice(f"analysis of {name}", entry.get("analysis"), ("ultimate", "fatigue", "both"))
    statistic = None if entry["analysis"] == "fatigue" else entry.get("statistic") or "max"
    require_choice(f"statistic of {name}", statistic or "max", ("max", "mean", "half", "extrapolated"))
    steady = "steady" if model == "EWM" and entry.get("sigma") is None else ""
    weighted, fst = entry.get("weight") is not None, entry.get("fst_file")
    onsets = [] if entry.get("event_time") is None else [number("event_time")]
    onsets += [number("analysis_start")] if model in _TRANSIENTS else []
    return Case(
        id=name,
        dlc=str(dlc) if dlc else None,
        row=" ".join(filter(None, [str(dlc or "single"), model, steady, "" if event == "none" else event])),
        wind_speed=number("wind_speed"),
        yaw=number("yaw", -360),
        seed=None if entry.get("seed") is None else int(number("seed", -math.inf)),
        operating=entry["state"] == "operating",
        has_event=event != "none",
        statistic=statistic,
        safety_factor=number("safety_factor"),
        weight=number("weight") if weighted else None,
        speed_bin=(number("bin_low"), number("bin_high")) if weighted else (0.0, 0.0),
        analysis_start=number("analysis_start"),
        onset=min(onsets, default=None),
        run_time=number("run_time"),
        left_out=str(entry["left_out"]) if entry.get("left_out") else None,
        stems=(fst.rpartition(".")[0],) if fst else (name, f"runs/{name}/{name}"),
    )


def grouped(cases: Iterable[Case], key: Callable[[Case], _Key]) -> dict[_Key, list[Case]]:
    """The cases by a key, in the order of the set."""
    groups: dict[_Key, list[Case]] = {}
    for case in cases:
        groups.setdefault(key(case), []).append(case)
    return groups
