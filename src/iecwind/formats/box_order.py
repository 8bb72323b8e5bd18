"""iecwind's own order for a box, in TOML. It holds what a TurbSim input cannot: Mann's model, constraints, a format."""

import hashlib
from collections.abc import Mapping
from dataclasses import MISSING, Field, asdict, dataclass, fields, replace
from pathlib import Path
from typing import Any, TypeVar, cast, get_args

from iecwind.core.box import BoxSpec, MannParameters, Scaling, TurbulenceModel
from iecwind.core.constraints import Gust, GustShape
from iecwind.core.errors import InputError, require_choice, require_range, unknown
from iecwind.files.toml_text import read_toml, spelt, typed
from iecwind.formats.box_files import BoxFormat
from iecwind.standard import mann
from iecwind.standard.classes import wind_class
from iecwind.standard.editions import edition_name
from iecwind.standard.transients import EOG_PERIOD
from iecwind.standard.turbulence import turbulence_scale

FORMAT = 1
TITLE = "# Order for a turbulence box, written by iecwind."
MAX_GUSTS = 20

_T = TypeVar("_T", "_Order", "_Mann", "_Gust")


@dataclass(frozen=True, kw_only=True)
class _Order:
    """The keys before the first table, in the order in which they are written."""

    box_format: str = "bts"
    model: str
    edition: str | int = "4"
    seed: int
    hub_height: float
    hub_speed: float
    sigma: float | None = None
    scaling: str | None = None
    shear: float
    upflow: float = 0.0
    ny: int
    nz: int
    width: float
    height: float
    tower: bool = True
    dt: float
    length: float
    measured: str | None = None


@dataclass(frozen=True, kw_only=True)
class _Mann:
    length_scale: float | None = None
    gamma: float = mann.GAMMA
    alpha_epsilon: float | None = None


@dataclass(frozen=True, kw_only=True)
class _Gust:
    shape: str = "peak"
    size: float
    time: float
    duration: float | None = None
    y: float = 0.0
    z: float | None = None


@dataclass(frozen=True)
class OrderFile:
    """What an order says. ``mark`` changes with any value and with the measured table, and with no comment."""

    spec: BoxSpec
    box_format: BoxFormat
    mark: str
    sources: tuple[Path, ...]
    notices: tuple[str, ...]


def format_order(spec: BoxSpec, title: str, box_format: str, measured_file: str | None) -> str:
    """The text of the order for a periodic box with a power-law profile."""
    values = {entry.name: getattr(spec, entry.name, None) for entry in fields(_Order)}
    values |= {"box_format": box_format, "measured": measured_file}
    if spec.mann and spec.mann.alpha_epsilon:
        values["sigma"] = None
    lines = [TITLE, f"# {title}", f"format = {FORMAT}", *_lines(values)]
    if spec.mann:
        lines += ["", "[mann]", *_lines(asdict(spec.mann))]
    for gust in spec.gusts:
        lines += ["", "[[gust]]", *_lines(asdict(gust))]
    return "\n".join(lines) + "\n"


def _lines(values: Mapping[str, object]) -> list[str]:
    return [f"{key} = {spelt(value)}" for key, value in values.items() if value is not None]


def read_order_file(path: Path) -> OrderFile:
    """The checked order. The measured table that it names is relative to it."""
    values = read_toml(path, FORMAT, 'model = "mann"')
    try:
        order, spec = _ordered(values)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    # Users' boxes hold the mark, so it is made of the keys of this format alone.
    digest = hashlib.sha256(format_order(spec, "", order.box_format, None).partition("format =")[2].encode())
    sources: tuple[Path, ...] = ()
    notices: list[str] = []
    if order.measured is not None:
        from iecwind.formats.point_series import format_point_series, read_point_series

        sources = (path.parent / order.measured.replace("\\", "/"),)
        measured, notices = read_point_series(sources[0], spec.hub_height)
        spec = replace(spec, measured=measured)
        digest.update(format_point_series(measured).encode())
    return OrderFile(
        spec, cast(BoxFormat, order.box_format), f"input {digest.hexdigest()[:24]}", sources, tuple(notices)
    )


def _ordered(values: dict[str, Any]) -> tuple[_Order, BoxSpec]:
    if "hub_speed" not in values and values.keys() & {"class", "dlc", "turbine", "site"}:
        raise InputError("is a project file, not the order for a box; iecwind gen makes a set of it")
    mann_table = values.pop("mann", None)
    gust_tables = values.pop("gust", [])
    order = _table(_Order, values, "")
    require_choice("box_format", order.box_format, get_args(BoxFormat))
    require_choice("model", order.model, get_args(TurbulenceModel))
    _check_ranges(order)
    edition = edition_name(order.edition)
    if mann_table is not None and order.model != "mann":
        raise InputError(f'the table [mann] needs model = "mann", not "{order.model}"')
    parameters = None
    if order.model == "mann":
        stated = _table(_Mann, mann_table or {}, "[mann]: ")
        parameters = mann_parameters(edition, order.hub_height, **asdict(stated))
    gusts = _gusts([gust_tables] if isinstance(gust_tables, dict) else gust_tables, order.hub_height)
    if gusts and order.measured:
        raise InputError("a gust would change the measured wind; order one or the other")
    taken = {key: value for key, value in asdict(order).items() if key not in ("box_format", "measured")}
    taken |= {"edition": edition, "sigma": _sigma(order, parameters), "scaling": _scaling(order, parameters)}
    return order, BoxSpec(**taken, centred=True, mann=parameters, gusts=gusts)


def _table(kind: type[_T], values: object, place: str) -> _T:
    known: dict[str, Field[Any]] = {entry.name: entry for entry in fields(kind)}
    try:
        stated = typed("the table", values, dict[str, Any])
        for key in stated:
            if key not in known and key in _Order.__dataclass_fields__:
                raise InputError(f"{key} is a key of the whole order; move it above the first table")
            if key not in known:
                raise unknown("key", key, [*known, "mann", "gust"] if kind is _Order else known)
        for key, entry in known.items():
            if key not in stated and entry.default is MISSING:
                raise InputError(f"{key} is missing")
        return kind(**{key: typed(key, value, known[key].type) for key, value in stated.items()})
    except InputError as error:
        raise InputError(f"{place}{error}") from None


def _check_ranges(order: _Order) -> None:
    require_range("seed", order.seed, -(2**31), 2**31 - 1)
    require_range("hub_height", order.hub_height, 0.1, 1000, "m")
    require_range("hub_speed", order.hub_speed, 0.01, 300, "m/s")
    require_range("shear", order.shear, -1, 1)
    require_range("upflow", order.upflow, -45, 45, "degrees")
    require_range("ny", order.ny, 2, 1e6)
    require_range("nz", order.nz, 2, 1e6)
    require_range("width", order.width, 0.01, 20_000, "m")
    require_range("height", order.height, 0.01, 2000, "m")
    require_range("dt", order.dt, 0.001, 100, "s")
    require_range("length", order.length, 8 * order.dt, 1_100_000, "s")
    if order.height >= 2 * order.hub_height:
        raise InputError(
            f"height is {order.height:g} m; the grid is centred on the hub and must stay above the ground, "
            f"so it must be below {2 * order.hub_height:g} m"
        )


def mann_parameters(
    edition: str, hub_height: float, length_scale: float | None, gamma: float | None, alpha_epsilon: float | None
) -> MannParameters:
    """The checked parameters, with the standard's L and Γ for those that are not given."""
    design = wind_class("IA", edition=edition)
    if length_scale is None:
        if design.rules.uses_i15:
            raise InputError(f"{design.rules.title} has no Mann model, so it gives no length scale; state one")
        length_scale = round(mann.LENGTH_RATIO * turbulence_scale(design, hub_height), 9)
    gamma = mann.GAMMA if gamma is None else gamma
    require_range("Mann's length scale", length_scale, 0.1, 2000, "m")
    require_range("Mann's gamma", gamma, 0, mann.LARGEST_GAMMA)
    if alpha_epsilon is not None:
        require_range("Mann's alpha_epsilon", alpha_epsilon, 1e-5, 100, "m^(4/3)/s^2")
    return MannParameters(length_scale, gamma, alpha_epsilon)


def _sigma(order: _Order, parameters: MannParameters | None) -> float:
    if parameters and parameters.alpha_epsilon:
        if order.sigma is not None:
            raise InputError("sigma and alpha_epsilon each set the strength of the turbulence; keep one")
        return mann.sigma_1(parameters.alpha_epsilon, parameters.length_scale, parameters.gamma)
    if order.sigma is None:
        raise InputError("sigma is missing")
    require_range("sigma", order.sigma, 1e-5, 300, "m/s")
    return order.sigma


def _scaling(order: _Order, parameters: MannParameters | None) -> str:
    has_level = bool(parameters and parameters.alpha_epsilon)
    if order.scaling is None:
        return "nowhere" if has_level else "average" if order.measured else "hub"
    require_choice("scaling", order.scaling, get_args(Scaling))
    if has_level and order.scaling != "nowhere":
        raise InputError(f'scaling "{order.scaling}" would undo alpha_epsilon; remove it, or give sigma instead')
    if parameters and order.scaling == "everywhere":
        raise InputError('scaling "everywhere" would distort Mann\'s tensor; choose "hub", "average" or "nowhere"')
    return order.scaling


def _gusts(tables: object, hub_height: float) -> tuple[Gust, ...]:
    listed = typed("gust", tables, list[dict[str, Any]])
    if len(listed) > MAX_GUSTS:
        raise InputError(f"{len(listed)} gusts are more than the limit of {MAX_GUSTS}")
    stated = [_table(_Gust, table, f"[[gust]] number {number}: ") for number, table in enumerate(listed, start=1)]
    return tuple(checked_gust(**asdict(gust) | {"z": hub_height if gust.z is None else gust.z}) for gust in stated)


def checked_gust(shape: Any, size: float, time: float, duration: float | None, y: float, z: float) -> Gust:
    """A gust whose values are in range. A peak is an instant, and an EOG lasts 10.5 s, unless ``duration`` is given."""
    require_choice("gust shape", shape, get_args(GustShape))
    if duration is None:
        duration = EOG_PERIOD if shape == "eog" else 0.0
    require_range("the gust's size", size, -100, 100, "m/s")
    require_range("the gust's time", time, 0, 1_100_000, "s")
    require_range("the gust's duration", duration, 0, 600, "s")
    require_range("the gust's y", y, -10_000, 10_000, "m")
    require_range("the gust's z", z, 0, 2000, "m")
    return Gust(shape=shape, size=size, time=time, duration=duration, y=y, z=z)
