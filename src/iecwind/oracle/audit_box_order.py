"""Audit of one order for a box, iecwind's own kind of input, against the wind that its code names."""

import tomllib
from collections.abc import Mapping
from pathlib import Path

from . import mann
from .grid import audit_grid
from .order import Order
from .plan import is_plain_number
from .report import BadFileError, Log, show
from .standard import DURATION, Condition, eog_gust, ntm_sigma, scale_parameter
from .text import is_close, read_text
from .turbulence import GustInputs, MannInputs, Turbulence

FORMAT = 1
Table = Mapping[str, object]

_SCALINGS = ("nowhere", "hub", "everywhere")  # by scale_iec
_BOX_FORMATS = {"openfast": "bts", "hawc2": "hawc2", "bladed": "bladed"}


def read_box_order(path: Path) -> Table:
    try:
        return tomllib.loads(read_text(path))
    except tomllib.TOMLDecodeError as error:
        raise BadFileError(path, f"cut off or not TOML: {error}") from None
    except (ValueError, RecursionError):
        raise BadFileError(path, "a number is too long or the nesting too deep") from None


def audit_box_order(
    log: Log, name: str, given: Table, condition: Condition, order: Order, turbulence: Turbulence
) -> None:
    """Every key but the seed, whose value only the cases know."""
    log.files += 1
    keys = {key: value for key, value in given.items() if key not in ("seed", "mann", "gust")}
    wanted = _top_values(condition, order, turbulence)
    if turbulence.target != "openfast" and keys.get("tower") is False:
        wanted["tower"] = False  # only a .bts can hold tower points
    _audit_table(log, name, "", keys, wanted)
    _audit_mann(log, name, given.get("mann"), order, turbulence.mann)
    _audit_gust(log, name, given.get("gust"), condition, order, turbulence)
    audit_grid(log, name, turbulence.grid, order.turbine, turbulence.overhang, turbulence.margin, of_order=True)
    if turbulence.scale_iec == 2 and (turbulence.mann or turbulence.measured):
        log.add(name, "scaling", "one factor for all points, which keeps them coherent", "scale_iec 2")
    if turbulence.has_own_level and turbulence.scale_iec:
        log.add(name, "scaling", "none, as alpha_epsilon is stated", f"scale_iec {turbulence.scale_iec:g}")
    turbulence.note_repeats(log, order.start)


def _top_values(condition: Condition, order: Order, turbulence: Turbulence) -> dict[str, object]:
    grid = turbulence.grid
    on_average = turbulence.measured and turbulence.scale_iec == 1
    return {
        "format": FORMAT,
        "box_format": _BOX_FORMATS[turbulence.target],
        "model": turbulence.model,
        "edition": order.turbine.edition.name,
        "hub_height": order.turbine.hub_height,
        "hub_speed": condition.hub_speed,
        "sigma": None if turbulence.has_own_level else turbulence.sigma(condition),
        "scaling": "average" if on_average else _SCALINGS[int(turbulence.scale_iec)],
        "shear": condition.exponent,
        "upflow": order.slope,
        "ny": grid.ny,
        "nz": grid.nz,
        "width": grid.width,
        "height": grid.height,
        "tower": True,
        "dt": turbulence.box_dt,
        "length": turbulence.box_length,
        "measured": turbulence.measured,
    }


def _audit_table(log: Log, name: str, prefix: str, given: Table, wanted: Table) -> None:
    """A key that is not wanted, or is wanted as None, must not be there."""
    for key in {**wanted, **given}:
        expected, found = wanted.get(key), given.get(key)
        if isinstance(expected, float):
            agrees = is_plain_number(found) and is_close(found, expected)
        else:
            agrees = type(found) is type(expected) and found == expected
        if not agrees:
            log.add(name, prefix + show(key), _spelt(expected), _spelt(found))


def _spelt(value: object) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    return f'"{show(value)}"' if isinstance(value, str) else show(value)


def _audit_mann(log: Log, name: str, given: object, order: Order, wanted: MannInputs | None) -> None:
    if wanted is None or not isinstance(given, dict):
        if wanted or given is not None:
            log.add(name, "mann", "a table [mann]" if wanted else "nothing", show(given))
        return
    values = {"length_scale": wanted.length, "gamma": wanted.gamma, "alpha_epsilon": wanted.alpha_epsilon}
    _audit_table(log, name, "mann.", given, values)
    length = mann.LENGTH_RATIO * scale_parameter(order.turbine)
    if order.turbine.edition.older:
        log.note(f"edition {order.turbine.edition.name} has no Mann model, so its L and Γ are taken as intended")
    elif not (is_close(wanted.length, length) and is_close(wanted.gamma, mann.GAMMA)):
        log.note(
            f"Mann's L is {wanted.length:g} m and Γ {wanted.gamma:g}, where the standard has {length:g} m and "
            f"{mann.GAMMA:g}; taken as intended"
        )


def _audit_gust(log: Log, name: str, given: object, condition: Condition, order: Order, turbulence: Turbulence) -> None:
    gust = turbulence.gust
    if gust is None or not (isinstance(given, list) and len(given) == 1 and isinstance(given[0], dict)):
        if gust or given is not None:
            log.add(name, "gust", "one table [[gust]]" if gust else "nothing", show(given))
        return
    values = {
        "shape": gust.shape,
        "size": _gust_size(gust, condition),
        "time": gust.time,
        "duration": gust.duration,
        "y": 0.0,
        "z": order.turbine.hub_height,
    }
    _audit_table(log, name, "gust.", given[0], values)
    first, last = gust.time - gust.duration / 2, gust.time + gust.duration / 2
    if first < 0 or last > turbulence.box_length:
        log.add(name, "gust.time", f"a gust within the box's {turbulence.box_length:g} s", f"{first:g} to {last:g} s")
    elif first < order.start or last > order.start + turbulence.duration:
        log.note(f"the gust, from {first:g} to {last:g} s, is not wholly within the analysed time")
    if gust.shape == "eog" and not is_close(gust.duration, DURATION["EOG"]):
        log.note(f"the EOG in the boxes lasts {gust.duration:g} s, not {DURATION['EOG']:g}; taken as intended")


def _gust_size(gust: GustInputs, condition: Condition) -> float:
    """The standard's magnitude comes from the class's NTM, whatever the box's own turbulence is."""
    if gust.size is not None:
        return gust.size
    turbine, speed = condition.turbine, condition.hub_speed
    return eog_gust(turbine, speed, ntm_sigma(turbine, speed), 1 if turbine.edition.older else None)
