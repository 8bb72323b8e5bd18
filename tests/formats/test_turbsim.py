from dataclasses import replace

import pytest

from iecwind.formats.turbsim_input import format_turbsim, read_turbsim
from iecwind.formats.turbsim_spec import from_turbsim, to_turbsim
from tests.turbulence.ensemble import SPEC


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"model": "von-karman", "edition": "2", "scaling": "everywhere", "tower": False},
        {"profile": "log", "roughness": 0.2, "usable_time": 50, "second_seed": 4},
        {"profile": "mixed", "edition": "61400-2", "scaling": "hub", "upflow": 8, "skew": -20},
    ],
    ids=str,
)
def test_a_box_comes_back_from_its_turbsim_input(tmp_path, changes):
    spec = replace(SPEC, **changes)
    (tmp_path / "a.inp").write_text(format_turbsim(to_turbsim(spec), "a test", "5.0"))
    found = from_turbsim(read_turbsim(tmp_path / "a.inp"))
    assert found.sigma == pytest.approx(spec.sigma)
    assert replace(found, sigma=spec.sigma) == spec


def test_a_category_and_a_reference_height_become_values_at_the_hub():
    values = replace(to_turbsim(SPEC), turbulence="B", reference_height=10, reference_speed=8, shear=None)
    spec = from_turbsim(values)
    speed = 8 * 6.5**0.2
    assert (spec.hub_speed, spec.sigma) == pytest.approx((speed, 0.14 * (0.75 * speed + 5.6)))
