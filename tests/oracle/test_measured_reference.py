"""Which u series of a measured wind gives the hub speed and the TI. The tests write the records themselves."""

from collections.abc import Sequence
from pathlib import Path
from statistics import fmean, pstdev

import pytest

from iecwind.oracle.audit_measured import audit_record, read_record
from iecwind.oracle.codes import read_code
from iecwind.oracle.order import read_order
from iecwind.oracle.report import Finding, Log
from iecwind.oracle.stated import Stated
from iecwind.oracle.turbulence import read_turbulence
from tests.oracle.build import INPUTS
from tests.oracle.build_turbulent import SETTINGS

# The hub is at 90 m, and the record lasts 100 s. Without shear, the hub speed is a series' mean.
STATED = {**INPUTS, **SETTINGS, "shear": 0, "start": 60, "duration": 100}
FULL = range(101)

Samples = dict[str, Sequence[float]]  # each column's times, in seconds from the start


def without(*holes: tuple[int, int]) -> list[int]:
    """A sample each second, but none between the two ends of a hole."""
    return [time for time in FULL if not any(before < time < after for before, after in holes)]


def findings(path: Path, samples: Samples, taken: str) -> tuple[Finding, ...]:
    """Those of a record whose cases have the speed and TI of the column `taken`. No two columns have the same."""
    series = {
        name: {time: 10 + place + (-1) ** index * place / 2 for index, time in enumerate(times)}
        for place, (name, times) in enumerate(samples.items(), 1)
    }
    lines = [",".join(["time", *series])]
    for time in sorted({time for times in samples.values() for time in times}):
        cells = [str(column.get(time, "")) for column in series.values()]
        lines.append(",".join([f"{60 + time:.4f}", *cells]))
    path.write_text("\n".join(lines) + "\n")

    speed = fmean(series[taken].values())
    percent = 100 * pstdev(series[taken].values()) / speed
    order = read_order(STATED, path)
    condition = read_code(f"NTM{speed:.3f}_TI{max(percent, 0.01):.2f}_S01", order)
    turbulence = read_turbulence(Stated(STATED, path), "openfast", path.name)
    log = Log()
    audit_record(log, path.name, read_record(path), [condition], order, turbulence)
    return log.report().findings


def assert_reference(path: Path, samples: Samples, reference: str) -> None:
    assert findings(path, samples, reference) == ()
    for other in samples.keys() - {reference}:
        found = findings(path, samples, other)
        assert [finding.column for finding in found] == ["hub speed", "TI"]
        assert all(finding.expected.endswith(f"from {reference}") for finding in found)


@pytest.mark.parametrize(
    ("at_hub", "reference"),
    [
        pytest.param(FULL, "u_90", id="no gap"),
        pytest.param(without((20, 30)), "u_90", id="just 0.9 of the best"),
        pytest.param(without((20, 31)), "u_70", id="a gap counts in full"),
        pytest.param(without((20, 26), (40, 46)), "u_70", id="gaps add up"),
        pytest.param(range(10, 101), "u_90", id="10 s late"),
        pytest.param(range(11, 101), "u_70", id="11 s late"),
        pytest.param(range(91), "u_90", id="ends 10 s early"),
        pytest.param(range(90), "u_70", id="ends 11 s early"),
        pytest.param([time / 10 for time in range(1001) if time % 100 <= 1 or time % 100 >= 51], "u_90", id="5 s"),
        pytest.param([time / 10 for time in range(1001) if time % 100 <= 1 or time % 100 >= 52], "u_70", id="5.1 s"),
        pytest.param(range(0, 101, 20), "u_90", id="slow but steady"),
        pytest.param([*range(0, 41, 4), *range(60, 101, 4)], "u_90", id="5 median intervals"),
        pytest.param([*range(0, 41, 4), *range(61, 101, 4)], "u_70", id="over 5 median intervals"),
        pytest.param([0, 1, 2, 3, 50, 100], "u_70", id="the median and not the mean"),
        pytest.param([50], "u_70", id="one sample"),
    ],
)
def test_gaps_at_the_hub(tmp_path: Path, at_hub: Sequence[float], reference: str) -> None:
    assert_reference(tmp_path / "measured.csv", {"u_70": FULL, "u_90": at_hub}, reference)


@pytest.mark.parametrize(
    ("samples", "reference"),
    [
        pytest.param({"u_50": FULL, "u_80": range(96), "u_90": range(50)}, "u_80", id="the nearest that has enough"),
        pytest.param({"u_70": range(51), "u_90": range(46), "v_90": FULL}, "u_90", id="the best of u only"),
        pytest.param({"u_70": range(95), "u_90": range(86)}, "u_90", id="the end is not the last row"),
        pytest.param({"u_70": range(96), "u_90": range(87)}, "u_70", id="5 s before the end is no gap"),
        pytest.param({"u_90_y-30": FULL, "u_70": FULL}, "u_70", id="the distance across counts"),
        pytest.param({"u_80": range(93), "u_100": FULL}, "u_80", id="a tie with the lower first"),
        pytest.param({"u_100": FULL, "u_80": FULL}, "u_100", id="a tie with the higher first"),
        pytest.param({"u_100": range(50), "u_80": FULL}, "u_80", id="no tie without coverage"),
    ],
)
def test_the_choice_among_series(tmp_path: Path, samples: Samples, reference: str) -> None:
    assert_reference(tmp_path / "measured.csv", samples, reference)
