"""Where the fatigue weight of an excluded case goes in a sweep."""

import pytest

from iecwind import Override, Settings, build_set
from iecwind.loads.exclusions import without_excluded
from iecwind.loads.lifetime import Exposure


@pytest.mark.parametrize(
    ("excluded", "expected"),
    [
        (["S01"], {"S01_A30": 0.25, "S02": 0.5, "S02_A30": 0.25}),
        (["S01", "S02"], {"S01_A30": 0.5, "S02_A30": 0.5}),
    ],
)
def test_a_point_of_a_sweep_keeps_its_share_while_it_has_a_run(excluded, expected):
    override = {"1.2": Override(azimuth=(0, 30))}
    cases = build_set(Settings(wind_class="IB", dlc="1.2", speeds=(10,), seeds=2, override=override)).cases
    stem = "DLC1.2_NTM10.0_"
    plan = Exposure({case.id: 0.25 for case in cases}, {}, [])
    shares = without_excluded(plan, cases, [stem + name for name in excluded]).shares
    assert shares == pytest.approx({stem + name: share for name, share in expected.items()})
