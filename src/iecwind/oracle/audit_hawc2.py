"""Audit of each case's HAWC2 input: the lines to include in a wind block, or the user's own htc with them in it."""

import math
import posixpath
import re
from collections.abc import Mapping, Sequence

from .htc import Block, read_htc
from .manifest import Case, Manifest, has_digest
from .order import Order
from .report import BadFileError, Log, show
from .standard import Condition
from .targets import amplitudes, intensity_of, needs_setting, number_of, run_cases
from .text import is_close, read_bytes, read_text, to_number
from .turbulence import Turbulence

# A line's values, of which None may be anything.
Values = Sequence[str | float | None]
# By key. With None the line must not be there.
Lines = Mapping[str, Values | None]

_POWER_LAW = 3
_PRIMES = (2, 3, 5, 7, 11, 13, 17, 19, 23)
_MOST_STEPS = 10**8  # beyond any box; it keeps the search for a count short
_SHEAR_ANGLES = {(True, 1): 0, (False, 1): 90, (True, -1): 180, (False, -1): 270}  # by vertical and sign
_TO_DO = "iecwind_todo"
# These would change the wind, so they must be gone from the user's htc.
_OTHER_WINDS = (
    *("wind_ramp_abs", "user_defined_shear", "user_defined_shear_turbulence", "met_mast_wind", "user_wind_dll"),
    *("wakes", "turb_export", "scale_time_start", "flex"),
)


def audit_hawc2(log: Log, manifest: Manifest) -> None:
    for case, condition in run_cases(manifest):
        folder = "htc_todo" if needs_setting(case) else "htc"
        name = f"{folder}/{_name(case)}.htc"
        if condition is None or manifest.order is None:
            case.differs(log, "code", "a wind of the standard's, as HAWC2 takes no series")
        elif case.get("htc_file") != name:
            case.differs(log, "htc_file", name)
        else:
            try:
                _audit_case(log, name, manifest, manifest.order, case, condition)
            except BadFileError as error:
                log.unreadable(name, error)


def _name(case: Case) -> str:
    return str(case.get("id")).lower()


def _prefix(manifest: Manifest) -> str:
    """The path from where HAWC2 starts to the set."""
    return str(manifest.inputs.get("htc_prefix"))


def _audit_case(log: Log, name: str, manifest: Manifest, order: Order, case: Case, condition: Condition) -> None:
    path = manifest.path.parent / name
    top = read_htc(path)
    is_patched = manifest.inputs.get("htc") is not None
    wind = _only(log, name, top, "wind") if is_patched else top
    if is_patched:
        _audit_run(log, name, top, case, _prefix(manifest))
    else:
        _audit_advice(log, name, read_text(path), case, _prefix(manifest))
    if wind is None:
        return

    lines = _wind_lines(case, condition, order, is_patched)
    _audit_lines(log, name, wind, lines)
    turbulence = manifest.turbulence if condition.turbulent else None
    _audit_box(log, name, wind, case, condition, turbulence, _prefix(manifest))
    # The user is meant to remove this line, so only a file that is as it was written must have it.
    is_edited = not has_digest(read_bytes(path), manifest.hashes.get(name, ""))
    if not (needs_setting(case) and is_edited):
        _audit_lines(log, name, wind, {_TO_DO: () if needs_setting(case) else None})

    others = [key for key, _ in wind.lines if key not in (*lines, _TO_DO)]
    others += [block.name for block in wind.blocks if block.name != "mann"]
    for key in others:
        if key in _OTHER_WINDS or not is_patched:
            log.add(name, show(key), "no such line or block", "one")
    if is_patched:
        _audit_ramps(log, name, wind, case, bool(turbulence and turbulence.is_constrained))


def _only(log: Log, name: str, outer: Block, key: str) -> Block | None:
    blocks = outer.inner(key)
    if len(blocks) != 1:
        log.add(name, key, "one such block", str(len(blocks)))
    return blocks[0] if blocks else None


def _wind_lines(case: Case, condition: Condition, order: Order, is_patched: bool) -> Lines:
    level = None if is_patched else 0.0
    lines: dict[str, Values | None] = {
        "wsp": [condition.hub_speed],
        "tint": [intensity_of(case, condition)],
        "horizontal_input": [1],
        "windfield_rotations": [number_of(case, "yaw"), order.slope, 0],
        "center_pos0": [level, level, -order.turbine.hub_height],
        "shear_format": [_POWER_LAW, condition.exponent],
        "turb_format": [int(condition.turbulent)],
        "iec_gust": None,
    }
    if condition.duration:
        lines["iec_gust"] = (*_gust(condition), order.start, condition.duration)
    return lines


def _gust(condition: Condition) -> tuple[str, float, float]:
    """The type, the amplitude and the angle."""
    size = amplitudes(condition)
    if condition.model == "EWS":
        return "ews", abs(size.shear) / condition.turbine.diameter, _SHEAR_ANGLES[condition.vertical, condition.sign]
    return "ecd" if condition.model == "ECG" else condition.model.lower(), size.speed, size.turn


def _audit_box(
    log: Log, name: str, wind: Block, case: Case, condition: Condition, turbulence: Turbulence | None, prefix: str
) -> None:
    if turbulence is None:
        if wind.inner("mann"):
            log.add(name, "mann", "no such block, as the wind is not turbulent", "one")
        return
    block = _only(log, name, wind, "mann")
    if block is None:
        return
    grid = turbulence.grid
    lines: Lines = {
        **{f"filename_{axis}": [f"{prefix}{case.code.lower()}_{axis}.bin"] for axis in "uvw"},
        "box_dim_u": [_steps(turbulence), condition.hub_speed * turbulence.box_dt],
        "box_dim_v": [grid.ny, grid.width / max(grid.ny - 1, 1)],
        "box_dim_w": [grid.nz, grid.height / max(grid.nz - 1, 1)],
        "dont_scale": [1],
        "box_front": ["last_plane"] if turbulence.is_constrained else None,
    }
    _audit_lines(log, name, block, {**dict.fromkeys(key for key, _ in block.lines), **lines})


def _steps(turbulence: Turbulence) -> int:
    """The least even count that covers the box's length and has no prime factor above 23."""
    steps = 2 * max(math.ceil(turbulence.box_length / turbulence.box_dt / 2 - 1e-6), 1)
    # Only such a count divides a power of the primes' product.
    while steps < _MOST_STEPS and pow(math.prod(_PRIMES), steps.bit_length(), steps):
        steps += 2
    return steps


def _audit_ramps(log: Log, name: str, wind: Block, case: Case, is_constrained: bool) -> None:
    """A ramp must be over before the analysis. It also slows the box, which would move a gust in time."""
    start = number_of(case, "analysis_start")
    for values in wind.values("wind_ramp_factor"):
        end = to_number(values[1]) if len(values) >= 4 else None
        if is_constrained:
            log.add(name, "wind_ramp_factor", "none, as the box has a gust or a record", show(" ".join(values)))
        elif end is None or not end <= start + 1e-6 or not is_close(values[3], 1.0):
            log.add(name, "wind_ramp_factor", f"one that has reached 1 by {start:g} s", show(" ".join(values)))


def _audit_run(log: Log, name: str, top: Block, case: Case, prefix: str) -> None:
    end = number_of(case, "run_time")
    simulation = _only(log, name, top, "simulation")
    if simulation:
        _audit_lines(log, name, simulation, {"time_stop": [end], "logfile": [f"{prefix}log/{_name(case)}.log"]})
    outputs = top.inner("output")
    if not outputs:
        log.add(name, "output", "such a block", "0")
    for count, output in enumerate(outputs, 1):
        folder = "res" if count == 1 else f"res_{count}"
        _audit_lines(log, name, output, {"filename": [f"{prefix}{folder}/{_name(case)}"], "time": [0, end]})


def _audit_advice(log: Log, name: str, text: str, case: Case, prefix: str) -> None:
    """The comments say what the user must put into the other blocks."""
    comments = "\n".join(line for line in text.splitlines() if line.startswith("; In "))
    advice = re.findall(r" (time_stop|filename|time) ([^;\n]+);", comments)
    block = Block("", [(key, values.split()) for key, values in advice])
    end = number_of(case, "run_time")
    _audit_lines(log, name, block, {"time_stop": [end], "filename": [f"{prefix}res/{_name(case)}"], "time": [0, end]})


def _audit_lines(log: Log, name: str, block: Block, lines: Lines) -> None:
    for key, wanted in lines.items():
        found = block.values(key)
        if wanted is None:
            agrees = not found
        else:
            agrees = len(found) == 1 and len(found[0]) == len(wanted) and all(map(_agrees, found[0], wanted))
        if not agrees:
            expected = "no such line" if wanted is None else " ".join(map(_spelt, wanted)) or "this line"
            stated = " and ".join(" ".join(values) or "this line" for values in found) or "no such line"
            log.add(name, show(key), show(expected), show(stated))


def _agrees(word: str, value: str | float | None) -> bool:
    if isinstance(value, str):
        return posixpath.normpath(word.lower()) == posixpath.normpath(value.lower())
    if isinstance(value, int):
        return to_number(word) == value
    return to_number(word) is not None if value is None else is_close(word, value)


def _spelt(value: str | float | None) -> str:
    return "any" if value is None else f"{value:z.9g}" if isinstance(value, float) else str(value)
