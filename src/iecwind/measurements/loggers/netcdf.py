"""The time series at one node of a NetCDF file, as ERA5 and MERRA-2 are delivered."""

import warnings
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from iecwind.core.errors import InputError, missing_extra
from iecwind.files.table import Table
from iecwind.files.table_source import MAX_BYTES
from iecwind.measurements.loggers.plain import LoggerFile
from iecwind.measurements.loggers.reanalysis import chosen_node, coded_file
from iecwind.measurements.options import MastOptions

_LATITUDE = ("latitude", "lat", "xlat")
_LONGITUDE = ("longitude", "lon", "xlon", "xlong")
_HEIGHT = ("height", "heights", "heightaboveground", "z")
_MOST_VALUES = MAX_BYTES // 8


def read(path: Path, options: MastOptions) -> LoggerFile:
    """Each variable that changes with time becomes a column. Only the chosen node is read from the disk."""
    try:
        import netCDF4  # noqa: F401
        import xarray
    except ImportError:
        raise missing_extra(f"{path}: a NetCDF file", "netcdf") from None
    try:
        with warnings.catch_warnings(action="ignore"), xarray.open_dataset(path, engine="netcdf4") as dataset:
            _require_whole(path, dataset)
            time = _time_name(path, dataset)
            at_node, notices = _at_node(path, dataset, time, options)
            times = at_node[time].to_numpy().astype("datetime64[ms]")
            values, units = _series(path, at_node, at_node[time].dims[0])
            # NASA's POWER delivers local solar time unless it is asked for UTC.
            is_local = str(dataset.attrs.get("time_standard", "")).upper() == "LST"
    except InputError:
        raise
    except (OSError, ValueError, RuntimeError, KeyError, IndexError, TypeError, OverflowError, AttributeError) as error:
        raise InputError(f"{path}: cannot be read as NetCDF; it may be cut off or damaged ({error})") from None
    if not values or not len(times) or np.isnat(times).any():
        raise InputError(f"{path}: has no variable with a value at each of its times")
    frame = pd.DataFrame(values, index=np.arange(len(times)) + 1)
    file = coded_file(Table(path, frame, units, [], has_header=True, decimal=".", cut_line=None))
    utc_offset = None if is_local else 0.0
    return replace(file, kind="NetCDF", times=times, utc_offset=utc_offset, at_node=bool(notices), notices=notices)


def _require_whole(path: Path, dataset: Any) -> None:
    """The old format is not packed, and its library reads zeros where a download broke off."""
    with path.open("rb") as file:
        is_old_format = file.read(3) == b"CDF"
    stored = [variable.size * np.dtype(variable.encoding["dtype"]).itemsize for variable in dataset.variables.values()]
    if is_old_format and path.stat().st_size < sum(stored):
        raise InputError(f"{path}: is shorter than its variables; it may be cut off")


def _time_name(path: Path, dataset: Any) -> str:
    names = [str(name) for name, values in dataset.variables.items() if values.dtype.kind == "M" and values.ndim == 1]
    if not names:
        raise InputError(f"{path}: has no coordinate of times in the usual calendar")
    return "valid_time" if "valid_time" in names else names[0]


def _at_node(path: Path, dataset: Any, time: str, options: MastOptions) -> tuple[Any, list[str]]:
    """Nodes are counted in the order of the file, with the longitude changing first."""
    import xarray

    names = {str(name).lower(): name for name in dataset.variables}
    latitude = next((dataset[names[name]] for name in _LATITUDE if name in names), None)
    longitude = next((dataset[names[name]] for name in _LONGITUDE if name in names), None)
    if latitude is None or longitude is None or dataset[time].dims[0] in latitude.dims:
        return dataset, []
    latitude, longitude = xarray.broadcast(latitude, longitude)
    nodes = np.column_stack([latitude.to_numpy().ravel(), longitude.to_numpy().ravel()]).astype(float)
    index, notice = chosen_node(path, nodes, options)
    place = dict(zip(latitude.dims, np.unravel_index(index, latitude.shape), strict=True))
    return dataset.isel(place), [notice]


def _series(path: Path, dataset: Any, time: str) -> tuple[dict[str, Any], dict[str, str]]:
    """The values and the unit of each series. A variable with an axis of heights gives one for each height."""
    variables = {str(name): values for name, values in dataset.data_vars.items() if time in values.dims}
    variables = {name: values for name, values in variables.items() if values.dtype.kind in "fiu"}
    if sum(values.size for values in variables.values()) > _MOST_VALUES:
        raise InputError(f"{path}: one node has more than the limit of {_MOST_VALUES:,} values")
    series = {}
    units = {}
    for name, variable in variables.items():
        if "expver" in variable.dims:
            # ERA5 keeps its final and its preliminary months along this axis; each hour is in one of them.
            variable = variable.mean("expver", keep_attrs=True)
        axes = [str(axis) for axis in variable.dims if axis != time and variable.sizes[axis] > 1]
        heights = [str(axis) for axis in variable.dims if str(axis).lower() in _HEIGHT and axis in dataset.coords]
        if set(axes) - set(heights[:1]):
            if name.lower().endswith(("bnds", "bounds")):
                continue
            raise InputError(f"{path}: {name} also varies with {axes[0]}; keep one level or member of it in the file")
        levels = {name: variable}
        if heights:
            stated = variable[heights[0]].to_numpy()
            levels = {f"{name} {z:g} m": variable.isel({heights[0]: index}) for index, z in enumerate(stated)}
        for label, level in levels.items():
            series[label] = level.to_numpy().astype(float).ravel()
            units[label] = str(variable.attrs.get("units", ""))
    return series, units
