"""TurbSim's HAWC output: a .hawc text that names three normalised files, which hold the shear and the flow angles."""

import re
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np

from iecwind.core.box import BoxGrid
from iecwind.core.errors import InputError, require_range
from iecwind.files.text import MEGABYTE, parse_number, plain, read_text
from iecwind.formats import hawc2_box
from iecwind.formats.bare_boxes import MEAN_FACTS, BoxFacts
from iecwind.formats.bladed_header import SummaryLines
from iecwind.formats.mapped_box import LARGEST, MappedBox, MeanWind, tidy

ENDING = ".hawc"
_FACTORS = "factor_scaling"
_KEYS = (_FACTORS, *(f"{key}_{component}" for key in ("filename", "box_dim") for component in "uvw"))


def hawc_of(data_file: Path) -> Path | None:
    """The .hawc beside one of TurbSim's files of u, v or w, if there is one."""
    match = re.fullmatch(r"(.+)-[uvw]\.bin", data_file.name)
    hawc = data_file.with_name(match[1] + ENDING) if match else None
    return hawc if hawc and hawc.is_file() else None


def open_turbsim_hawc(path: Path, facts: BoxFacts) -> MappedBox:
    """The box of a .hawc file. Its speed and its heights come from the .sum of its name, or else from ``facts``."""
    lines = _lines(path)
    files = [path.parent / lines[f"filename_{component}"].replace("\\", "/") for component in "uvw"]
    factors = _numbers(path, lines, _FACTORS, 3)
    counts, spacings = zip(*(_numbers(path, lines, f"box_dim_{component}", 2) for component in "uvw"), strict=True)
    if not all(count.is_integer() and count > 1 for count in counts):
        raise InputError(f"{path}: each box_dim must begin with a whole number of points, 2 or more")
    whole_counts = [int(count) for count in counts]

    summary = path.with_suffix(".sum")
    wind = None
    notices = []
    if summary.is_file():
        facts.refuse_all_but(MEAN_FACTS, summary)
        text = SummaryLines(summary)
        grid, wind = _placed(text, whole_counts, spacings)
        notices += _start_notices(text, grid)
    else:
        facts.refuse_all_but(("speed", "hub_height", "centre_height", *MEAN_FACTS), path)
        facts.require(("speed", "hub_height"), path, f"has no {summary.name} beside it")
        grid = facts.grid(whole_counts, spacings)
        if facts.centre_height is None:
            notices.append("Assumed that the grid is centred on the hub; TurbSim's is lower if it is taller than wide.")
    hawc2_box.require_sizes(files, grid, path.name)
    return MappedBox(
        path=path, grid=grid, files=[path, *files, summary],
        components=partial(hawc2_box.components, files, grid, "inflowwind"), scales=np.array(factors),
        mean=np.array(grid.hub_speed), wind=wind, is_added=False, notices=notices,
    )  # fmt: skip


def _lines(path: Path) -> dict[str, str]:
    """What follows each key, up to the semicolon. TurbSim writes the factors as a comment."""
    lines = {}
    for line in plain(read_text(path, MEGABYTE)).split("\n"):
        content = line.lstrip("; \t") if _FACTORS in line.lower() else line
        words = content.partition(";")[0].split(maxsplit=1)
        if len(words) == 2 and words[0].lower() in _KEYS:
            key = words[0].lower()
            if key in lines:
                raise InputError(f"{path}: has {key} twice")
            if key != _FACTORS and ";" not in content:
                raise InputError(f"{path}: the line of {key} does not end in a semicolon; it may be cut off")
            lines[key] = words[1].strip()
    for key in _KEYS:
        if key not in lines:
            raise InputError(f"{path}: lacks {key}, which TurbSim writes with WrHAWCFF")
    return lines


def _numbers(path: Path, lines: dict[str, str], key: str, count: int) -> list[float]:
    numbers = [parse_number(word, f"{path}: a value of {key}") for word in lines[key].split()]
    if len(numbers) != count:
        raise InputError(f"{path}: {key} has {len(numbers)} numbers; it must have {count}")
    for number in numbers:
        require_range(f"{path}: a value of {key}", number, 1 / LARGEST, 100 * LARGEST)
    return numbers


def _start_notices(text: SummaryLines, grid: BoxGrid) -> list[str]:
    """With a number for UsableTime, TurbSim's other files are not periodic, and InflowWind starts those further in."""
    steps_line = text.find(r"number of time steps output\s*=")
    is_shortened = steps_line is not None and text.number(steps_line, "the steps", after_equals=True) < grid.steps
    # Only a run that also wrote a .wnd says whether that is periodic.
    is_aperiodic = text.find("HEIGHT OFFSET") is not None and text.find("PERIODIC") is None
    if not (is_shortened or is_aperiodic):
        return []
    return [
        f"{text.path.name} has a UsableTime, but the HAWC files hold the whole period. This box starts at its first "
        f"plane, and InflowWind starts that run's .bts or .wnd {grid.y[-1] / grid.hub_speed:.3g} s in, so the same "
        "wind arrives that much later here."
    ]


def _placed(text: SummaryLines, counts: list[int], spacings: tuple[float, ...]) -> tuple[BoxGrid, MeanWind | None]:
    """The grid and the mean wind by TurbSim's .sum, which has no UBar or height offset unless it wrote a .wnd too."""
    hub_height = text.stated("hub height")
    speed_line = text.find(r"^\s*UBar\s*=") or text.find(r"mean wind speed at hub height\s*=")
    if hub_height is None or speed_line is None:
        raise InputError(f"{text.path}: lacks the hub height or the mean wind speed there; is it TurbSim's?")
    speed = text.number(speed_line, "the mean wind speed", after_equals=True)
    require_range(f"{text.path}: the mean speed", speed, 0.01, 200, "m/s")
    require_range(f"{text.path}: the hub height", hub_height, 0.01, 5000, "m")
    _, ny, nz = counts
    dx, dy, dz = spacings
    stated_counts = (text.stated("horizontal grid-point"), text.stated("vertical grid-point"))
    dt = text.stated("time step") or 0.0
    # The .sum has three decimals.
    if stated_counts != (ny, nz) or abs(dx / speed - dt) > 6e-4 + 1e-3 * dt:
        raise InputError(f"{text.path}: has other points or another time step than the .hawc; it is of another box")

    # TurbSim puts the top half of the smaller side above the hub, but lets no grid reach below the ground.
    height = dz * (nz - 1)
    bottom = max(hub_height + min(dy * (ny - 1), height) / 2 - height, 0.0)
    grid = BoxGrid(
        ny=ny, nz=nz, tower_points=0, steps=counts[0], dy=dy, dz=dz, dt=tidy(dx / speed),
        bottom=round(bottom, 3), hub_height=hub_height, hub_speed=speed, periodic=True,
    )  # fmt: skip
    if abs(grid.dt - dt) < 2e-4 * dt:
        grid = replace(grid, dt=dt)
    exponent = text.stated("power law exponent")
    if exponent is None:
        return grid, None
    angles = (text.stated(f"{name} flow angle") or 0.0 for name in ("vertical", "horizontal"))
    return grid, MeanWind(exponent, *angles)
