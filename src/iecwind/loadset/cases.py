"""The cases of a set: one for each simulation."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby, product
from typing import NamedTuple

from iecwind.core.case import Case
from iecwind.core.errors import InputError, unknown
from iecwind.files.text import number_text
from iecwind.loadset.conditions import conditions_at, parse_codes
from iecwind.loadset.parts import Design, Selection, Timing, Winds
from iecwind.loadset.rows import ordered_rows, with_azimuths
from iecwind.loadset.series import Series
from iecwind.loadset.speeds import hub_speeds, speed_range
from iecwind.loadset.sweep import ModelPoint, Sweep, row_sweep
from iecwind.loadset.timing import Wind, case_times
from iecwind.loadset.turbulent import SiteTurbulence, TurbulentWind, turbulent_winds
from iecwind.standard.distribution import operating_bins, speed_bins
from iecwind.standard.load_cases import LoadCase

MAX_CASES = 50_000
IDLING_NOTE = "Idling at this yaw can be unstable. If OpenFAST then finds the grid too small, a wider box may not help."

# The variants of the turbine model in which a row is run.
ModelPoints = Callable[[LoadCase], Sequence[ModelPoint]]


@dataclass(frozen=True)
class Block:
    """The cases of a row that are a plain product: at each speed, every wind at every yaw error and sweep point."""

    row: LoadCase
    winds: tuple[tuple[Wind, ...], ...]
    yaws: tuple[float, ...]
    sweep: Sweep
    bins: tuple[tuple[float, float], ...] = ()

    @property
    def count(self) -> int:
        """The number of cases."""
        return sum(map(len, self.winds)) * len(self.yaws) * self.sweep.count


def expand(
    selection: Selection,
    winds: Winds,
    timing: Timing,
    site: SiteTurbulence | None,
    series: Series | None,
    models: ModelPoints,
) -> list[Block]:
    """Everything that was ordered. One function serves every row of the table."""
    blocks: list[Block] = []
    room = MAX_CASES - len(selection.case)
    for row in ordered_rows(selection, winds.design):
        try:
            row_blocks = _row_blocks(row, winds, timing, site, models(row), room)
        except InputError as error:
            raise InputError(f"DLC {row.dlc}: {error}") from None
        blocks += row_blocks
        room -= sum(block.count for block in row_blocks)
    _require_room(0, room)
    blocks += _single_blocks(selection, winds, timing, series, models)
    blocks = _of_chosen_winds(blocks, selection.winds)
    _require_room(sum(block.count for block in blocks), MAX_CASES)
    if selection.azimuth and not any(block.row.azimuth for block in blocks):
        raise InputError(
            "azimuth would change none of the chosen cases: it reaches the ultimate ones with a transient, an event "
            "or a locked rotor; set azimuth in an [override] table of iecwind.toml"
        )
    return blocks


def _row_blocks(
    row: LoadCase, winds: Winds, timing: Timing, site: SiteTurbulence | None, models: Sequence[ModelPoint], room: int
) -> list[Block]:
    """A block for each run of speeds that have equally many winds."""
    speeds = [0.0] if row.model == "EWM" else hub_speeds(row.speeds, winds.design)
    if not speeds:
        raise InputError("has no speed for this class and turbine")
    yaws = tuple(dict.fromkeys(_wrapped(yaw) for yaw in row.yaw or (0.0,)))
    _require_room(len(speeds) * max(row.seeds, 1) * len(yaws), room)
    bins = []
    if row.analysis != "ultimate":
        is_parked = row.state != "operating"
        make_bins = speed_bins if is_parked else operating_bins
        bins = make_bins(speeds, *speed_range(is_parked, winds.design))
    by_speed = [_winds_at(row, speed, winds, site) for speed in speeds]
    sweep = row_sweep(row, by_speed[0][0], timing, models)
    blocks = []
    first = 0
    for _, group in groupby(by_speed, len):
        members = tuple(group)
        last = first + len(members)
        blocks.append(Block(row, members, yaws, sweep, tuple(bins[first:last])))
        first = last
    return blocks


def _winds_at(row: LoadCase, speed: float, winds: Winds, site: SiteTurbulence | None) -> tuple[Wind, ...]:
    if not row.seeds:
        return tuple(conditions_at(row, speed, winds))
    seeds = row.seeds
    if row.seeds_from_rated and speed >= winds.design.turbine.rated - 2 - 1e-9:
        seeds = row.seeds_from_rated
    return tuple(turbulent_winds(row, speed, seeds, winds, site))


def _single_blocks(
    selection: Selection, winds: Winds, timing: Timing, series: Series | None, models: ModelPoints
) -> list[Block]:
    """The conditions that were ordered by code, and the user's series. They belong to no DLC."""
    conditions = [condition for code in selection.case for condition in parse_codes(code, winds)]
    singles: list[Wind] = list(dict.fromkeys(conditions))
    if series:
        singles.append(series)
    blocks = []
    for model, members in groupby(singles, lambda wind: wind.model):
        row = LoadCase("", model, (), (0.0,), 0, "ultimate", 1.0, "max", selection.state or "operating")
        row = with_azimuths(row, selection.azimuth)
        one_each = tuple((wind,) for wind in members)
        sweep = row_sweep(row, one_each[0][0], timing, models(row))
        blocks.append(Block(row, one_each, (0.0,), sweep))
    return blocks


def _of_chosen_winds(blocks: list[Block], chosen: Sequence[str]) -> list[Block]:
    """The blocks that have one of the chosen wind models, or are of a chosen kind; all if nothing is chosen."""
    if not chosen:
        return blocks
    words = [word.strip().lower() for word in chosen]
    names = [(block.row.model, "turbulent" if block.row.seeds else "deterministic") for block in blocks]
    present = dict.fromkeys(name for pair in names for name in pair)
    for word, stated in zip(words, chosen, strict=True):
        if word not in map(str.lower, present):
            raise unknown("wind among the chosen cases:", stated, sorted(present))
    return [block for block, pair in zip(blocks, names, strict=True) if {*map(str.lower, pair)} & {*words}]


def _require_room(count: int, room: int) -> None:
    if count > room:
        raise InputError(f"the set passes the limit of {MAX_CASES:,} cases; split it with --dlc")


class _Share(NamedTuple):
    """A fatigue case's share of the time, and the bin of speeds that it stands for."""

    weight: float | None = None
    low: float | None = None
    high: float | None = None


def block_cases(block: Block, winds: Winds, timing: Timing, seeds: Mapping[str, int]) -> Iterator[Case]:
    """The cases of a block. ``seeds`` has the seed of each turbulent wind, by its code."""
    row = block.row
    for index, at_speed in enumerate(block.winds):
        share = _share(block, index, winds.design)
        for wind in at_speed:
            code = wind.code
            box = isinstance(wind, TurbulentWind)
            for yaw, point in product(block.yaws, block.sweep.points(row, wind, timing)):
                times = case_times(row, wind, timing, point.delay, point.model.event_length)
                # The wind's direction is clockwise and NacYaw counter-clockwise.
                nac_yaw = _wrapped(yaw - winds.direction)
                yield Case(
                    id=_case_id(row, code, yaw) + point.suffix,
                    dlc=row.dlc or None,
                    model=wind.model,
                    code=code,
                    wind_speed=round(wind.wind_speed, 9),
                    sigma=round(wind.sigma, 9) if isinstance(wind, TurbulentWind) else None,
                    shear=wind.shear + 0.0,
                    yaw=yaw,
                    nac_yaw=nac_yaw,
                    yaw_neut=nac_yaw,
                    seed=seeds.get(code),
                    state=row.state,
                    event=row.event,
                    analysis=row.analysis,
                    safety_factor=row.safety_factor,
                    statistic=row.statistic,
                    weight=share.weight,
                    bin_low=share.low,
                    bin_high=share.high,
                    analysis_start=times.analysis_start,
                    event_time=times.event_time,
                    run_time=times.run_time,
                    wind_file=f"{code}.bts" if box else f"{code}.wnd",
                    inflow_file=f"{code}_InflowWind.dat" if box or winds.units == "si" else None,
                    turbsim_file=f"{code}.inp" if box else None,
                    note=IDLING_NOTE if row.model == "EWM" and 20 <= abs(yaw) <= 60 else None,
                    azimuth=point.azimuth,
                    model_values=point.model.values,
                )


def require_distinct_ids(cases: Sequence[Case]) -> None:
    """An id names a folder, so two that differ only in letter case are one on Windows and macOS."""
    seen: dict[str, Case] = {}
    for case in cases:
        first = seen.setdefault(case.id.lower(), case)
        if first is not case:
            raise InputError(
                f"DLC {first.dlc} and DLC {case.dlc} would both have a case with the id {case.id}; "
                "give the user_case another name, or remove values that are all but equal"
            )


def added_timings(blocks: Sequence[Block], cases: Sequence[Case]) -> frozenset[str]:
    """The ids of the cases that the default sweep of event times adds to those at the usual time."""
    swept = {block.row.dlc for block in blocks if block.row.event_delay is None and block.sweep.delay_count > 1}
    usual_times: dict[tuple[str | None, str], float | None] = {}
    added = set()
    for case in cases:
        # The usual time is the first of each wind.
        if case.dlc in swept and usual_times.setdefault((case.dlc, case.code), case.event_time) != case.event_time:
            added.add(case.id)
    return frozenset(added)


def _share(block: Block, index: int, design: Design) -> _Share:
    """A bin's probability is shared equally among its cases."""
    if not block.bins:
        return _Share()
    low = round(block.bins[index][0], 9)
    high = round(block.bins[index][1], 9)
    case_count = len(block.winds[index]) * len(block.yaws) * block.sweep.count
    weight = float(design.distribution.probability(low, high)) / case_count
    return _Share(round(weight, 12), low, high)


def _case_id(row: LoadCase, code: str, yaw: float) -> str:
    prefix = f"DLC{row.dlc}{row.variant}_" if row.dlc else ""
    suffix = f"_Y{'+' if yaw > 0 else ''}{number_text(yaw)}" if yaw else ""
    return prefix + code + suffix


def _wrapped(angle: float) -> float:
    """The same angle in (-180, 180], the range that OpenFAST takes for NacYaw."""
    return round(180.0 - (180.0 - angle) % 360.0, 9) + 0.0
