"""HAWC2's time series in HDF5: the general time series data format, gtsdf."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from iecwind.core.errors import InputError, missing_extra, shown
from iecwind.core.output import GAP_STEPS, Output
from iecwind.core.types import Array
from iecwind.files.text import MEGABYTE
from iecwind.formats import output_parts as parts
from iecwind.formats.hawc2_output import Channel, named_output

SUFFIXES = (".hdf5", ".h5")

_TYPE = "general time series data format"
_LABELS = ("attribute_names", "attribute_units", "attribute_descriptions")
_MAX_LABEL_BYTES = 10_000


def require_h5py(path: Path) -> Any:
    """The library that ``path`` needs."""
    try:
        import h5py
    except ImportError:
        raise missing_extra(f"{path}: a HAWC2 result in HDF5", "hdf5") from None
    return h5py


def read_gtsdf(path: Path) -> Output:
    """Read all blocks of a file as one series."""
    h5py = require_h5py(path)
    if path.stat().st_size > parts.MAX_BYTES:
        raise InputError(f"{path}: larger than the limit of {parts.MAX_BYTES / MEGABYTE:g} MB for such a file")
    try:
        # Given a name, HDF5 would lock the file, which many network drives do not allow.
        with path.open("rb") as stream, h5py.File(stream, "r") as file, np.errstate(all="ignore"):
            return _read(file, path)
    except InputError:
        raise
    except (OSError, KeyError, ValueError, TypeError, RuntimeError, AttributeError, OverflowError) as error:
        raise InputError(f"{path}: is cut off or damaged, or is no HDF5 file ({parts.tidy(str(error))})") from None


def _read(file: Any, path: Path) -> Output:
    kinds = [_text(kind).lower() for kind in np.ravel(file.attrs.get("type", ""))]
    if kinds != [_TYPE]:
        raise InputError(f"{path}: is not a HAWC2 result: its attribute type must be {_TYPE.capitalize()!r}")
    blocks = _blocks(file, path)
    shapes = [block["data"].shape for block in blocks]
    if any(len(shape) != 2 or shape[1] != shapes[0][1] for shape in shapes):
        raise InputError(f"{path}: is damaged: its blocks are not tables of the same channels")
    count = shapes[0][1]
    parts.require_size(path, count, sum(shape[0] for shape in shapes))
    channels = _channels(file, count, path)
    blocks = [block for block, shape in zip(blocks, shapes, strict=True) if shape[0]]
    if not blocks:
        raise InputError(f"{path}: is cut off: it has no time steps")
    time, notices = _joined_time([_time(block, path) for block in blocks], path)
    output = named_output(path, channels, time, np.hstack([_values(block, path) for block in blocks]), notices)
    if any("time" in block or "time_step" in block.attrs for block in blocks):
        return output
    notice = "it states no time step, so 1 s is taken, and DELs and spectra hold only if that is true"
    return replace(output, notices=(*notices, notice), time_offset=None)


def _blocks(file: Any, path: Path) -> list[Any]:
    stated = _attribute(file, "no_blocks", 0.0, path)
    found = {name for name in file if name.startswith("block")}
    names = [f"block{number:04d}" for number in range(len(found))]
    if not found or len(found) != stated or found != set(names):
        raise InputError(
            f"{path}: is cut off or damaged: it states {stated:g} blocks, numbered from 0, and has {len(found)}"
        )
    for name in names:
        if "data" not in file[name]:
            raise InputError(f"{path}: is cut off: {name} has no data")
    return [file[name] for name in names]


def _channels(file: Any, count: int, path: Path) -> list[Channel]:
    """They have the numbers that a .sel gives them, where Time is the first."""
    columns = []
    for key in _LABELS:
        if key in file and (file[key].shape != (count,) or file[key].dtype.itemsize > _MAX_LABEL_BYTES):
            raise InputError(f"{path}: is damaged: {key} does not have one text for each of its {count} channels")
        columns.append([_text(label) for label in file[key][()]] if key in file else [""] * count)
    labels = list(zip(*columns, strict=True))
    first = 1 if any(Channel(0, *label).is_time for label in labels) else 2
    return [Channel(number, *label) for number, label in enumerate(labels, start=first)]


def _text(label: object) -> str:
    return parts.tidy(label.decode("latin-1") if isinstance(label, bytes) else str(label))


def _attribute(node: Any, key: str, default: float, path: Path) -> float:
    """HAWC2 writes a number as an array of one."""
    value = np.ravel(node.attrs.get(key, default))
    if value.size != 1 or value.dtype.kind not in "iuf" or not np.isfinite(value[0]):
        raise InputError(f"{path}: is damaged: {key} is {shown(value.tolist())}; it must be one finite number")
    return parts.as_written(float(value[0])) if value.dtype == np.float32 else float(value[0])


def _numbers(block: Any, key: str, shape: tuple[int, ...], path: Path) -> Any:
    dataset = block[key]
    place = f"{block.name.lstrip('/')}/{key}"
    if dataset.shape != shape or dataset.dtype.kind not in "iuf":
        raise InputError(f"{path}: is damaged: {place} must hold {' x '.join(map(str, shape))} numbers")
    # HDF5 gives zeros for a dataset that was made and never written.
    if dataset.size and not dataset.id.get_storage_size():
        raise InputError(f"{path}: is cut off: {place} was never written")
    return dataset[()]


def _values(block: Any, path: Path) -> Array:
    """A row for each channel."""
    stored = _numbers(block, "data", block["data"].shape, path)
    values: Array = stored.astype(np.float64)
    if stored.dtype.kind != "f":
        values[stored == np.iinfo(stored.dtype).max] = np.nan
    if ("gains" in block) != ("offsets" in block):
        raise InputError(f"{path}: is cut off or damaged: {block.name.lstrip('/')} has only one of gains and offsets")
    if "gains" in block:
        values *= _numbers(block, "gains", stored.shape[1:], path)
        values += _numbers(block, "offsets", stored.shape[1:], path)
    return values.T


def _time(block: Any, path: Path) -> Array:
    steps = block["data"].shape[0]
    counts = _numbers(block, "time", (steps,), path) if "time" in block else np.arange(steps)
    step = _attribute(block, "time_step", 1.0, path)
    return np.asarray(counts.astype(np.float64) * step + _attribute(block, "time_start", 0.0, path))


def _joined_time(times: list[Array], path: Path) -> tuple[Array, tuple[str, ...]]:
    """The times of all blocks, and notices."""
    time = np.concatenate(times)
    parts.require_times(time, path)
    steps = np.diff(time)
    step = float(np.median(steps))
    if step <= 0:
        return time, ()
    # HAWC2 11.5 states the start of every block but the first one step too late.
    late = np.where(np.arange(len(time)) < len(times[0]), 0.0, step)
    even = time[0] + step * np.arange(len(time))
    if late.any() and np.abs(time - late - even).max() < 0.01 * step:
        return time - late, ("its blocks after the first are stated to begin one step late; they are joined evenly",)
    widest = int(steps.argmax())
    if steps[widest] > GAP_STEPS * step:
        gap = f"{time[widest]:g} to {time[widest + 1]:g} s"
        return time, (f"it has no values from {gap}, so a DEL over that time is too low",)
    return time, ()
