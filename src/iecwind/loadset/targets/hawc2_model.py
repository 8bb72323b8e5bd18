"""A user's HAWC2 model: which of its lines a case replaces, and which would add to the case's wind."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from iecwind.core.errors import InputError, shown
from iecwind.files.text import number_text
from iecwind.formats import htc
from iecwind.formats.htc import Line, statement
from iecwind.formats.manifest import RESULTS

STOP_KEY = "iecwind_todo"
NOT_READY = "; NOT READY TO RUN."
# How far center_pos0 may be from the hub height, m.
HEIGHT_TOLERANCE = 0.5
# The shear_format of a power law.
POWER_LAW = 3

_RAMP = "wind_ramp_factor"
_REPLACED = {
    "simulation": ("time_stop", "logfile"),
    "output": ("filename", "time"),
    "wind": (
        *(STOP_KEY, "wsp", "tint", "horizontal_input", "windfield_rotations", "center_pos0", "shear_format"),
        *("turb_format", "scale_time_start", "mann", "flex"),
    ),
}
_REMOVED = (
    *("iec_gust", "wind_ramp_abs", "user_defined_shear", "user_defined_shear_turbulence", "met_mast_wind"),
    *("user_wind_dll", "wakes", "turb_export"),
)
_READABLE_FORMATS = ("hawc_ascii", "hawc_binary", "gtsdf", "gtsdf64")
_OTHER_OUTPUTS = ("animation", "visualization", "output_at_time")
_OWN_EVENTS = "Timed events in your controller, such as a shut-down or a grid loss, stay in EVERY case."


@dataclass(frozen=True)
class _Opening:
    """The place after the ``begin`` of a block, where a case's own lines go. Blocks of one name count from 1."""

    block: str
    number: int


@dataclass(frozen=True)
class _Ramp:
    """A line that scales the wind. From ``end`` on it leaves the wind as it is; None if it never does."""

    text: bytes
    end: float | None

    def is_over_by(self, time: float | None) -> bool:
        return self.end is not None and time is not None and self.end <= time


_Piece = bytes | _Opening | _Ramp


@dataclass(frozen=True)
class Hawc2Model:
    """An htc without the lines that a case sets. ``centre`` is the x and y of its center_pos0.

    ``wind`` has the last line of each key of its own wind block.
    """

    root: Path
    centre: tuple[float, float]
    pieces: list[_Piece]
    wind: dict[str, Line]

    @property
    def size(self) -> int:
        """About the bytes of one copy."""
        return sum(len(piece) for piece in self.pieces if isinstance(piece, bytes))

    def patched(self, wind: Sequence[str], run_time: float, prefix: str, name: str, free_time: float | None) -> bytes:
        """The htc of one case. A ramp stays if it is over by ``free_time``."""
        parts = []
        for piece in self.pieces:
            if isinstance(piece, bytes):
                parts.append(piece)
            elif isinstance(piece, _Opening):
                lines = wind if piece.block == "wind" else _run_lines(piece, run_time, prefix, name)
                parts += [f"{htc.INDENT}{line}\n".encode("ascii") for line in lines]
            elif piece.is_over_by(free_time):
                parts.append(piece.text)
        return b"".join(parts)

    def mean_wind_notices(self, slope: float, shears: Sequence[float]) -> list[str]:
        """Which of the model's flow angles and profile are lost in a set with this slope and these cases' exponents."""
        notices = []
        rotations = self.wind.get("windfield_rotations")
        if rotations and not (_states(rotations, 0, 0, 0) or _states(rotations, 0, slope, 0)):
            notices.append(
                f"The htc's windfield_rotations {shown(' '.join(rotations.values))} is replaced by each case's yaw "
                f"error, a slope of {number_text(slope)} degrees and no roll. --yaw and --slope set the first two."
            )
        profile = self.wind.get("shear_format")
        usual = [shear for shear, _ in Counter(shears).most_common(1)]
        if profile and usual and not _states(profile, POWER_LAW, usual[0]):
            notices.append(
                f"The htc's shear_format {shown(' '.join(profile.values))} is replaced by each case's power law, most "
                f"often with the exponent {number_text(usual[0])}. --shear sets that of the normal profile."
            )
        return notices

    def ramp_notices(self, free_times: Sequence[float | None]) -> list[str]:
        """What became of each ramp in cases with these free times."""
        notices = []
        for ramp in (piece for piece in self.pieces if isinstance(piece, _Ramp)):
            lost = sum(not ramp.is_over_by(time) for time in free_times)
            if ramp.end is None:
                notices.append(f"A {_RAMP} that does not end at the factor 1 is removed: it would scale every wind.")
            elif lost:
                notices.append(
                    f"The {_RAMP}, which ends at {ramp.end:g} s, is removed from {lost:,} of {len(free_times):,} "
                    "cases: their analysis starts sooner, or their box has a gust or a record at a set time."
                )
            else:
                notices.append(f"The {_RAMP} stays and ends at {ramp.end:g} s. The turbine must settle after that.")
        return notices


def _states(line: Line, *values: float) -> bool:
    try:
        return line.numbers(len(values)) == list(values)
    except InputError:
        return False


def _run_lines(opening: _Opening, run_time: float, prefix: str, name: str) -> list[str]:
    if opening.block == "simulation":
        return [statement("time_stop", run_time), statement("logfile", f"{prefix}log/{name}.log")]
    folder = RESULTS if opening.number == 1 else f"{RESULTS}_{opening.number}"
    return [statement("filename", f"{prefix}{folder}/{name}"), statement("time", 0, run_time)]


def read_hawc2_model(path: Path, root: Path | None, hub_height: float) -> tuple[Hawc2Model, list[str]]:
    """The model in ``path``, whose paths count from ``root`` or from a folder that is looked for; and notices."""
    notices = []
    if root is None:
        root = htc.find_root(path)
        notices.append(f"The paths in {path.name} are taken to count from {root}/. Start HAWC2 there, or set htc_root.")
    lines = htc.read_htc(path, root)
    _require_blocks(lines, path)
    centre, remarks = _centre(lines, hub_height)
    notices += remarks + _wind_notices(lines) + _output_notices(lines)
    wind = {line.key: line for line in lines if line.place == ("wind",)}
    return Hawc2Model(root, centre, _pieces(lines), wind), [*notices, _OWN_EVENTS]


def _openings(lines: Sequence[Line], block: str) -> list[Line]:
    return [line for line in lines if line.key == "begin" and line.place == (block,)]


def _require_blocks(lines: Sequence[Line], path: Path) -> None:
    for block in _REPLACED:
        openings = _openings(lines, block)
        if not openings:
            raise InputError(f"{path}: has no block 'begin {block};'. Name the main htc of a model that HAWC2 can run")
        if len(openings) > 1 and block != "output":
            raise InputError(f"{openings[1].origin}: is a second block {block}; keep one")


def _entry(line: Line) -> tuple[str, str]:
    """The outermost block of a line, and the key or inner block of that one to which the line belongs."""
    if not line.place:
        return "", line.key
    return line.place[0], line.place[1] if len(line.place) > 1 else line.key


def _centre(lines: Sequence[Line], hub_height: float) -> tuple[tuple[float, float], list[str]]:
    stated = [line for line in lines if _entry(line) == ("wind", "center_pos0")]
    if not stated:
        return (0.0, 0.0), [f"The htc has no center_pos0, so nothing confirms the hub height of {hub_height:g} m."]
    line = stated[-1]
    x, y, z = line.numbers(3)
    if abs(z + hub_height) > HEIGHT_TOLERANCE:
        raise InputError(
            f"{line.origin}: center_pos0 has z = {z:g}, which is a height of {-z + 0.0:g} m, and the set's hub height "
            f"is {hub_height:g} m. Set hub_height, or make center_pos0 the hub's"
        )
    notices = []
    if abs(z + hub_height) > 1e-6:
        notices.append(f"center_pos0 moves from {-z:g} m to the hub height, {hub_height:g} m.")
    if x or y:
        notices.append(f"center_pos0 keeps x = {x:g} and y = {y:g} m. The grid is sized for a tower that stands there.")
    return (x, y), notices


def _wind_notices(lines: Sequence[Line]) -> list[str]:
    names = dict.fromkeys(name for block, name in map(_entry, lines) if block == "wind")
    removed = [name for name in names if name in _REMOVED]
    known = ("", "begin", "end", htc.INCLUDE, "density", _RAMP, *_REPLACED["wind"], *_REMOVED)
    strange = [shown(name) for name in names if name not in known and not name.startswith("tower_shadow")]
    notices = []
    if removed:
        notices.append(f"Removed from the htc's wind block, as no part of these cases: {', '.join(removed)}.")
    if strange:
        notices.append(
            f"Kept in the htc's wind block, though unknown to iecwind: {', '.join(strange)}. "
            "If that adds to the wind, EVERY case is wrong."
        )
    return notices


def _output_notices(lines: Sequence[Line]) -> list[str]:
    notices = []
    openings = _openings(lines, "output")
    if len(openings) > 1:
        notices.append(
            f"The htc has {len(openings)} output blocks. The first writes to {RESULTS}/, which loads reads, and the "
            f"others to {RESULTS}_2/ and so on."
        )
    for line in lines:
        is_format = _entry(line) == ("output", "data_format") and line.values
        if is_format and line.values[0].lower() not in _READABLE_FORMATS:
            notices.append(f"{line.origin}: loads cannot read {shown(line.values[0])}; choose hawc_binary or gtsdf.")
    names = dict.fromkeys(name for line in lines for name in _entry(line) if name in _OTHER_OUTPUTS)
    if names:
        notices.append(f"Every case writes to the same files for: {', '.join(names)}.")
    return notices


def _pieces(lines: Sequence[Line]) -> list[_Piece]:
    """The lines that every case has, and between them the places where cases differ."""
    pieces: list[_Piece] = []
    counts = dict.fromkeys(_REPLACED, 0)
    for line in htc.with_includes(lines, lambda line: _entry(line)[0] in _REPLACED):
        block, name = _entry(line)
        text = line.text + b"\n"
        if name in _REPLACED.get(block, ()) or (block == "wind" and name in _REMOVED):
            continue
        # The model may be a case's own file, whose heading is then out of date.
        if text.startswith((htc.TITLE.encode(), NOT_READY.encode())):
            continue
        if (block, name) == ("wind", _RAMP):
            _, end, _, last_factor = line.numbers(4)
            pieces.append(_Ramp(text, end if last_factor == 1 else None))
            continue
        pieces.append(text)
        if line.key == "begin" and line.place == (block,) and block in counts:
            counts[block] += 1
            pieces.append(_Opening(block, counts[block]))
    return [*pieces, b"exit;\n"]
