"""Reader of a set's manifest."""

import hashlib
import json
import math
import os
import posixpath
import re
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path, PureWindowsPath

from .codes import is_series, is_turbulent
from .order import Basics, Order, read_basics, read_order
from .report import BadFileError, Log, show
from .stated import Stated
from .text import read_text, to_number
from .turbulence import Turbulence, read_turbulence

FORMAT = 1
_PATH_KEYS = ("wind_file", "inflow_file", "turbsim_file", "fst_file", "box_order", "htc_file")
# The ending of a box's main file, by the solver that a set is for.
BOX_ENDINGS = {"openfast": ".bts", "hawc2": ".hawc2", "bladed": ".wnd"}
_VERSION = re.compile(r"v?([0-9]{1,4})\.([0-9]{1,4})")
_LARGEST_SHAPE = 20.0  # keeps the Weibull power finite


@dataclass(frozen=True)
class Case:
    """One case of the manifest named `file`."""

    file: str
    label: str
    fields: dict[str, object]

    @property
    def code(self) -> str:
        return str(self.get("code")).upper()

    def get(self, key: str) -> object:
        return self.fields.get(key)

    def differs(self, log: Log, key: str, expected: object, found: str | None = None) -> None:
        log.add(self.file, key, show(expected), f"{show(found or self.get(key))} (case {self.label})")


@dataclass(frozen=True)
class Manifest:
    """Every path in `cases` and `hashes` is normalised and lies inside the set.

    A set of series alone may have no `order`. `weibull` is the scale and shape of the mean speed.
    """

    path: Path
    inputs: dict[str, object]
    target: str
    basics: Basics
    order: Order | None
    turbulence: Turbulence | None
    weibull: tuple[float, float] | None
    direction: float
    width: int | None
    openfast: tuple[int, int] | None
    cases: list[Case]
    hashes: dict[str, str]


def is_box(name: str) -> bool:
    return name.lower().endswith(".bts")


def has_digest(data: bytes, digest: str) -> bool:
    """Whether a file is as it was written, but for its line ends."""
    return any(hashlib.sha256(form).hexdigest() == digest for form in (data, data.replace(b"\r\n", b"\n")))


def read_manifest(path: Path) -> Manifest:
    top = _object(path, "the manifest", _load(path))
    version = to_number(top.get("format"))
    if version != FORMAT:
        cause = "is newer than this iecwind reads" if version and version > FORMAT else "is not known"
        raise BadFileError(path, f"format {show(top.get('format'))} {cause}; expected {FORMAT}")

    inputs = _object(path, "inputs", top.get("inputs"))
    direction = to_number(inputs.get("direction", 0))
    if direction is None or not math.isfinite(direction):
        raise BadFileError(path, f"direction must be a number, found {show(inputs['direction'])}")
    upflow = inputs.get("upflow_column")
    if not isinstance(upflow, bool | None):
        raise BadFileError(path, f"upflow_column must be true or false, found {show(upflow)}")

    listed = top.get("cases")
    if not isinstance(listed, list) or not listed:
        raise BadFileError(path, "no cases")
    inside = cache(partial(_inside, path, Path(os.path.realpath(path.parent))))
    cases = []
    for number, entry in enumerate(listed, 1):
        fields = _object(path, f"case {number}", entry)
        for key in _PATH_KEYS:
            if fields.get(key) is not None:
                names_box = key == "wind_file" and is_turbulent(str(fields.get("code")))
                fields[key] = inside(_file_name(path, fields[key]), names_box)
        cases.append(Case(path.name, show(fields.get("id", number)), fields))
    files = top.get("files")
    if not isinstance(files, dict):
        raise BadFileError(path, f"files must be a JSON object, found {show(files)}")

    stated, codes = Stated(inputs, path), {case.code for case in cases}
    classless = inputs.get("class") is None and all(map(is_series, codes))
    order = None if classless else read_order(inputs, path, vave=True)
    openfast = _VERSION.match(show(inputs.get("openfast")))
    target = "openfast" if inputs.get("target") is None else stated.choice("target", BOX_ENDINGS)
    measured = None if inputs.get("measured") is None else inside(_file_name(path, inputs["measured"]))
    return Manifest(
        path=path,
        inputs=inputs,
        target=target,
        basics=read_basics(stated),
        order=order,
        turbulence=read_turbulence(stated, target, measured) if any(map(is_turbulent, codes)) else None,
        weibull=_weibull(stated, order),
        direction=direction,
        width=None if upflow is None else 8 + upflow,
        openfast=(int(openfast[1]), int(openfast[2])) if openfast else None,
        cases=cases,
        hashes={inside(_file_name(path, name)): str(digest).lower() for name, digest in files.items()},
    )


def _weibull(stated: Stated, order: Order | None) -> tuple[float, float] | None:
    if stated.values.get("weibull") is None:
        # Rayleigh is Weibull with shape 2, whose mean is its scale times half the root of pi.
        return (2 * order.turbine.vave / math.sqrt(math.pi), 2.0) if order else None
    wanted = f"null, or a scale and a shape of at most {_LARGEST_SHAPE:g}"
    scale, shape = stated.pair("weibull", wanted)
    if shape > _LARGEST_SHAPE:
        raise stated.refuse("weibull", wanted)
    return scale, shape


def _load(path: Path) -> object:
    text = read_text(path)
    try:
        return json.loads(text)
    except json.JSONDecodeError as error:
        raise BadFileError(path, f"cut off or not JSON: {error.msg}", error.lineno) from None
    except (ValueError, RecursionError):
        raise BadFileError(path, "a number is too long or the nesting too deep") from None


def _object(path: Path, what: str, value: object) -> dict[str, object]:
    if not isinstance(value, dict):
        raise BadFileError(path, f"{what} must be a JSON object, found {show(value)}")
    return {key.lower(): item for key, item in value.items()}


def _file_name(path: Path, name: object) -> str:
    if not isinstance(name, str) or not name or not name.isprintable():
        raise BadFileError(path, f"{show(name)} is not a file name")
    return name


def _inside(path: Path, root: Path, name: str, names_box: bool = False) -> str:
    if PureWindowsPath(name).anchor:  # Windows rules take in POSIX roots as well
        raise BadFileError(path, f"the path {show(name)} is absolute")
    relative = posixpath.normpath(name.replace("\\", "/"))
    # A box is never opened here, and is large enough that users link it in from another disk.
    real = root if names_box or is_box(relative) else Path(os.path.realpath(root / relative))
    if relative.split("/")[0] == ".." or not real.is_relative_to(root):
        raise BadFileError(path, f"the path {show(name)} reaches outside the set")
    return relative
