"""Elevations in a GeoTIFF, read a window at a time."""

import contextlib
import itertools
import re
import warnings
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from iecwind.core.errors import InputError, missing_extra, shown
from iecwind.formats.elevation import MAX_CELLS, ElevationMap

SIGNATURES = (b"II*\0", b"MM\0*", b"II+\0", b"MM\0+")
# GDAL would open the files beside a map with any of its drivers, and those can point anywhere.
_THIS_FILE_ONLY = {"GDAL_DISABLE_READDIR_ON_OPEN": "EMPTY_DIR", "GDAL_PAM_ENABLED": "NO"}
_UNITS = {"m": r"m|met(er|re)s?", "ft": r"(us|international)?[ _-]?(survey)?[ _-]?(ft|foot|feet)([ _-]?us)?"}


@contextlib.contextmanager
def open_geotiff(path: Path) -> Iterator[ElevationMap]:
    """The map in a local file, which stays open within the block."""
    try:
        import rasterio  # type: ignore[import-untyped]
    except ImportError:
        raise missing_extra("a GeoTIFF", "terrain") from None
    with contextlib.ExitStack() as stack:
        stack.enter_context(rasterio.Env(GTIFF_REPORT_COMPD_CS="YES", **_THIS_FILE_ONLY))
        with _reading(path):
            dataset = stack.enter_context(rasterio.open(path.resolve(), driver="GTiff"))
            elevation = _described(path, dataset)
        yield elevation


@contextlib.contextmanager
def _reading(path: Path) -> Iterator[None]:
    from rasterio._err import CPLE_BaseError  # type: ignore[import-untyped]
    from rasterio.errors import RasterioError  # type: ignore[import-untyped]

    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except InputError:
        raise
    except (RasterioError, CPLE_BaseError, ValueError, OSError):
        raise InputError(f"{path}: cannot be read as a GeoTIFF; it is cut off or damaged") from None


def _described(path: Path, dataset: Any) -> ElevationMap:
    bands = [kind.name for kind in dataset.colorinterp if kind.name != "alpha"]
    if len(bands) != 1 or bands == ["palette"] or dataset.dtypes[0].startswith("complex"):
        raise InputError(f"{path}: is a picture or has several bands; a map has one band of elevations")
    if dataset.transform.is_identity:
        raise InputError(f"{path}: holds no coordinates, and a world file is not read; save it as a GeoTIFF")
    rows, columns = dataset.block_shapes[0]
    if rows * columns > MAX_CELLS:
        raise InputError(
            f"{path}: is stored in blocks of {columns:,} × {rows:,} cells, above the limit of {MAX_CELLS:,}; "
            "save it in tiles"
        )
    notices = [
        f"{path.name}{suffix} is not read; a no-data value, mask or coordinate system must be in the GeoTIFF itself."
        for suffix in (".aux.xml", ".msk")
        if path.with_name(path.name + suffix).exists()
    ]
    if dataset.dtypes[0] == "uint8" and dataset.scales[0] == 1:
        notices.append(f"{path.name} has 8-bit values, as a shaded picture does. They are read as elevations.")
    matrix = np.array(dataset.transform[:6]).reshape(2, 3)
    steps = matrix[:, :2]
    # GDAL's origin is the corner of the first cell, for point data too.
    origin = matrix[:, 2] + steps.sum(axis=1) / 2
    crs = dataset.crs.to_wkt() if dataset.crs else None
    window = partial(_window, path, dataset)
    return ElevationMap(path, dataset.shape, origin, steps, window, crs, _unit(path, dataset), tuple(notices))


def _unit(path: Path, dataset: Any) -> str | None:
    """The band's unit, which GDAL also takes from a vertical coordinate system."""
    stated = (dataset.units[0] or "").strip().lower()
    if stated in ("", "unknown", "unspecified"):
        return None
    for unit, pattern in _UNITS.items():
        if re.fullmatch(pattern, stated):
            return unit
    raise InputError(f"{path}: its values are in {shown(stated)}; elevations must be in metres or feet")


def _window(path: Path, dataset: Any, rows: slice, columns: slice) -> NDArray[np.floating[Any]]:
    with _reading(path):
        cells = dataset.read(1, window=((rows.start, rows.stop), (columns.start, columns.stop)), masked=True)
        values: NDArray[np.floating[Any]] = cells.astype(np.result_type(cells.dtype, np.float32)).filled(np.nan)
        if dataset.nodata is None:
            _blank_absent_blocks(dataset, values, rows, columns)
        values *= dataset.scales[0]
        values += dataset.offsets[0]
    return values


def _blank_absent_blocks(dataset: Any, values: NDArray[np.floating[Any]], rows: slice, columns: slice) -> None:
    """Without a no-data value, GDAL reads a block that was never written as zeros."""
    if values.all():
        return
    height, width = dataset.block_shapes[0]
    down = range(rows.start // height, (rows.stop - 1) // height + 1)
    across = range(columns.start // width, (columns.stop - 1) // width + 1)
    for i, j in itertools.product(down, across):
        if dataset.get_tag_item(f"BLOCK_OFFSET_{j}_{i}", "TIFF", bidx=1) is None:
            top, left = i * height - rows.start, j * width - columns.start
            values[max(top, 0) : top + height, max(left, 0) : left + width] = np.nan
