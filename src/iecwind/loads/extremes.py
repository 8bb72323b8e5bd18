"""Characteristic and design loads of each row of the load-case table, and the worst of them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from iecwind.core.case import Case
from iecwind.core.types import Array
from iecwind.loads.channels import is_load
from iecwind.loads.extrapolation import MIN_SEEDS, RETURN_YEARS, return_level, runs_in_a_year
from iecwind.loads.flags import flag_cell
from iecwind.loads.set_cases import Climate, grouped, statistic_of, table_row
from iecwind.loads.summary import Row, Summary
from iecwind.standard.distribution import speed_bins

SIGNS = {"max": 1.0, "min": -1.0}
METHOD = (
    "Extremes: each DLC's statistic over the runs at one speed, yaw error and point of a sweep; the worst group "
    "governs, and its most extreme run is named. Design = characteristic x safety factor; only forces, moments and "
    "stresses take a factor."
)


def row_extremes(cases: list[Case], summaries: Mapping[str, Summary], climate: Climate) -> tuple[list[Row], list[str]]:
    """Two results for each channel from the cases of one row, and notes. Cases without a summary are passed over."""
    present = [case for case in cases if case.id in summaries]
    statistic = statistic_of(present[0]) or "max"
    if statistic != "extrapolated":
        return _rows(present, summaries, statistic, None), []

    name = table_row(present[0])
    rows = []
    covered = []
    for point in grouped(present, lambda case: case.sweep_point).values():
        speeds, shares = _speed_shares(cases, point, climate)
        obstacle = _obstacle(speeds)
        if obstacle:
            return [], [f"DLC {name} has no {RETURN_YEARS}-year loads and is not in the extremes: {obstacle}."]
        rates = []
        for runs, share in zip(speeds, shares, strict=True):
            duration = float(np.mean([summaries[case.id].duration for case in runs]))
            rates.append(runs_in_a_year(share, duration))
        rows += _rows(point, summaries, "max", _Extrapolation(speeds, np.array(rates)))
        covered.append(sum(shares))
    note = (
        f"DLC {name}: loads are extrapolated to {RETURN_YEARS} years by a Gumbel fit at each speed, over bins "
        f"that cover {100 * min(covered):.1f} % of the time; other channels show the largest value that was seen."
    )
    worst = envelope(rows)
    return [row for extreme in SIGNS for row in worst if row["extreme"] == extreme], [note]


@dataclass(frozen=True, eq=False)
class _Extrapolation:
    """The runs at each speed, and how many such runs a year holds."""

    speeds: list[list[Case]]
    runs_a_year: Array


def _rows(
    cases: list[Case], summaries: Mapping[str, Summary], statistic: str, extrapolation: _Extrapolation | None
) -> list[Row]:
    """With an ``extrapolation``, the statistic serves only for the channels that are no loads."""
    first = cases[0]
    channels = summaries[first.id]
    groups = list(grouped(cases, lambda case: (case.wind_speed, case.yaw, case.sweep_point)).values())
    fitted = [case.id for runs in extrapolation.speeds for case in runs] if extrapolation else []
    fitted_flags = flag_cell(fitted, summaries)
    rows = []
    for extreme, sign in SIGNS.items():
        peaks = {case.id: sign * summaries[case.id].column(extreme) for case in cases}
        by_group = np.array([_statistic(_stacked(runs, peaks), statistic) for runs in groups])
        if extrapolation:
            maxima = [_stacked(runs, peaks) for runs in extrapolation.speeds]
            levels, worst_speeds = return_level(maxima, extrapolation.runs_a_year)
        for index, (name, unit) in enumerate(zip(channels.names, channels.units, strict=True)):
            load = is_load(unit)
            if extrapolation and load:
                method = "extrapolated"
                value = levels[index]
                runs = extrapolation.speeds[worst_speeds[index]]
            else:
                method = statistic
                value = by_group[:, index].max()
                runs = groups[by_group[:, index].argmax()]
            factor = first.safety_factor if load else 1.0
            order = np.argsort([-peaks[case.id][index] for case in runs], kind="stable")
            ranked = [runs[place].id for place in order]
            if method == "extrapolated":
                flags = fitted_flags
            else:
                flags = flag_cell(ranked[: _count(len(ranked), method)], summaries)
            rows.append(
                {
                    "channel": name,
                    "unit": unit,
                    "extreme": extreme,
                    "characteristic": sign * float(value) + 0.0,
                    "safety_factor": factor,
                    "design": sign * float(value) * factor + 0.0,
                    "dlc": first.dlc,
                    "row": table_row(first),
                    "statistic": method,
                    "case": ranked[0],
                    "flags": flags,
                }
            )
    return rows


def envelope(rows: Sequence[Row]) -> list[Row]:
    """The row with the highest and the one with the lowest design value, for each channel."""
    worst: dict[str, dict[str, Row]] = {}
    for row in rows:
        held = worst.setdefault(row["channel"], {}).setdefault(row["extreme"], row)
        if SIGNS[row["extreme"]] * (row["design"] - held["design"]) > 0:
            worst[row["channel"]][row["extreme"]] = row
    return [row for pair in worst.values() for row in pair.values()]


def _stacked(runs: Sequence[Case], peaks: Mapping[str, Array]) -> Array:
    return np.array([peaks[case.id] for case in runs])


def _statistic(peaks: Array, name: str) -> Array:
    return np.asarray(np.sort(peaks, axis=0)[-_count(len(peaks), name) :].mean(axis=0))


def _count(runs: int, statistic: str) -> int:
    """A statistic is the mean of the largest so many. The upper half of an odd number leaves out the middle one."""
    return {"max": 1, "mean": runs, "half": max(runs // 2, 1)}[statistic]


def _speed_shares(cases: list[Case], present: list[Case], climate: Climate) -> tuple[list[list[Case]], list[float]]:
    """The runs at each speed at which the turbine operates, and that speed's share of the time."""
    runs = grouped(present, lambda case: case.wind_speed)
    speeds = sorted({case.wind_speed for case in cases})
    bins = speed_bins(speeds, climate.cut_in, climate.cut_out)
    shares = {}
    for speed, (low, high) in zip(speeds, bins, strict=True):
        if speed in runs:
            shares[speed] = climate.probability(max(low, climate.cut_in), min(high, climate.cut_out))
    return [runs[speed] for speed, share in shares.items() if share], [share for share in shares.values() if share]


def _obstacle(speeds: list[list[Case]]) -> str | None:
    for runs in speeds:
        seeds = len({case.seed for case in runs})
        if seeds < MIN_SEEDS:
            return f"too few seeds: a fit needs {MIN_SEEDS} at each speed, and {runs[0].wind_speed:g} m/s has {seeds}"
    return None if speeds else "it has no speed between cut-in and cut-out"
