"""The cases of a set: one for each simulation."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import groupby

from iecwind.core.case import Case
from iecwind.core.errors import InputError
from iecwind.files.text import number_text
from iecwind.loadset.basis import Basis
from iecwind.loadset.conditions import Condition, conditions_at, parse_codes
from iecwind.loadset.rows import ordered_rows
from iecwind.loadset.series import Series
from iecwind.loadset.site_turbulence import SiteTurbulence
from iecwind.loadset.speeds import distribution, hub_speeds, speed_range
from iecwind.loadset.timing import case_timing
from iecwind.loadset.turbulent import TurbulentWind, turbulent_winds
from iecwind.standard.distribution import speed_bins
from iecwind.standard.load_cases import LoadCase

MAX_CASES = 50_000
IDLING_NOTE = "Idling at this yaw can be unstable. If OpenFAST then finds the grid too small, a wider box may not help."

Wind = Condition | TurbulentWind | Series


@dataclass(frozen=True)
class Block:
    """The cases of a row that are a plain product: at each speed, every wind at every yaw error."""

    row: LoadCase
    winds: tuple[tuple[Wind, ...], ...]
    yaws: tuple[float, ...]
    bins: tuple[tuple[float, float], ...] = ()

    @property
    def count(self) -> int:
        """The number of cases."""
        return sum(map(len, self.winds)) * len(self.yaws)


def expand(basis: Basis, site: SiteTurbulence | None, series: Series | None) -> list[Block]:
    """Everything that was ordered. One function serves every row of the table."""
    blocks: list[Block] = []
    room = MAX_CASES - len(basis.settings.case)
    for row in ordered_rows(basis):
        try:
            blocks += (new := _row_blocks(row, basis, site, room))
        except InputError as error:
            raise InputError(f"DLC {row.dlc}: {error}") from None
        room -= sum(block.count for block in new)
    _require_room(0, room)
    singles: list[Wind] = [*dict.fromkeys(c for code in basis.settings.case for c in parse_codes(code, basis))]
    for model, winds in groupby([*singles, *([series] if series else [])], lambda wind: wind.model):
        row = LoadCase("", model, (), (0.0,), 0, "ultimate", 1.0, "max")
        blocks.append(Block(row, tuple((wind,) for wind in winds), (0.0,)))
    return blocks


def _row_blocks(row: LoadCase, basis: Basis, site: SiteTurbulence | None, room: int) -> list[Block]:
    speeds = [0.0] if row.model == "EWM" else hub_speeds(row.speeds, basis)
    if not speeds:
        raise InputError("has no speed for this class and turbine")
    yaws = tuple(dict.fromkeys(map(_wrapped, row.yaw or (0.0,))))
    _require_room(len(speeds) * max(row.seeds, 1) * len(yaws), room)
    bins = speed_bins(speeds, *speed_range(row.state != "operating", basis)) if row.analysis != "ultimate" else []

    def winds_at(speed: float) -> tuple[Wind, ...]:
        if not row.seeds:
            return tuple(conditions_at(row, speed, basis))
        more = row.seeds_from_rated if speed >= basis.turbine.rated - 2 - 1e-9 else None
        return tuple(turbulent_winds(row, speed, more or row.seeds, basis, site))

    blocks, first = [], 0
    for _, group in groupby(map(winds_at, speeds), len):
        winds = tuple(group)
        blocks.append(Block(row, winds, yaws, tuple(bins[first : first + len(winds)])))
        first += len(winds)
    return blocks


def _require_room(count: int, room: int) -> None:
    if count > room:
        raise InputError(f"the set passes the limit of {MAX_CASES:,} cases; split it with --dlc")


def block_cases(block: Block, basis: Basis, seeds: Mapping[str, int]) -> Iterator[Case]:
    """The cases of a block. A fatigue bin's probability is shared equally among its cases."""
    row = block.row
    for index, winds in enumerate(block.winds):
        weight = low = high = None
        if block.bins:
            low, high = (round(edge, 9) for edge in block.bins[index])
            share = float(distribution(basis).probability(low, high)) / (len(winds) * len(block.yaws))
            weight = round(share, 12)
        for wind in winds:
            code, box = wind.code, isinstance(wind, TurbulentWind)
            timing = case_timing(row, wind, basis.settings)
            for yaw in block.yaws:
                # The wind's direction is clockwise and NacYaw counter-clockwise.
                nac_yaw = _wrapped(yaw - basis.settings.direction)
                prefix = f"DLC{row.dlc}{row.variant}_" if row.dlc else ""
                yield Case(
                    id=prefix + code + (f"_Y{'+' if yaw > 0 else ''}{number_text(yaw)}" if yaw else ""),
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
                    weight=weight,
                    bin_low=low,
                    bin_high=high,
                    **timing._asdict(),
                    wind_file=f"{code}.bts" if box else f"{code}.wnd",
                    inflow_file=f"{code}_InflowWind.dat" if box or basis.settings.units == "si" else None,
                    turbsim_file=f"{code}.inp" if box else None,
                    note=IDLING_NOTE if row.model == "EWM" and 20 <= abs(yaw) <= 60 else None,
                )


def _wrapped(angle: float) -> float:
    """The same angle in (-180, 180], the range that OpenFAST takes for NacYaw."""
    return round(180.0 - (180.0 - angle) % 360.0, 9) + 0.0
