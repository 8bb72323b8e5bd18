from collections import Counter

import numpy as np
import pytest
import rainflow

from iecwind.core.errors import InputError
from iecwind.loads.fatigue import damage_equivalent_load, rainflow_cycles


def histogram(series):
    total = Counter()
    for size, count in zip(*rainflow_cycles(series), strict=True):
        total[float(size)] += float(count)
    return total


def test_the_worked_example_of_astm_e1049():
    assert histogram([-2, 1, -3, 5, -1, 3, -4, 4, -2]) == {3: 0.5, 4: 1.5, 6: 0.5, 8: 1.0, 9: 0.5}


@pytest.mark.parametrize("series", [[1, 4], [1, 2, 3, 4], [1, 1, 1, 4, 4], [4, 4, 2, 1]])
def test_a_ramp_or_a_step_is_half_a_cycle(series):
    assert histogram(series) == {3: 0.5}


@pytest.mark.parametrize("series", [[], [2], [2, 2, 2]])
def test_a_constant_does_no_damage(series):
    assert damage_equivalent_load(series, 4, 1) == 0


@pytest.mark.parametrize("seed", range(20))
def test_the_cycles_are_those_that_the_library_finds_alone(seed):
    random, steps = np.random.default_rng(seed), np.arange(1500)
    noise, swing = random.normal(size=1500), (-1.0) ** steps
    ties = random.integers(0, 2 + seed, 1500).astype(float)
    for series in (noise, noise.cumsum(), ties, (ties - ties.mean().round()).cumsum(), swing * abs(steps - 70 * seed)):
        expected = [(size, count) for size, _, count, _, _ in rainflow.extract_cycles(series.tolist()) if size]
        assert sorted(zip(*rainflow_cycles(series), strict=True)) == sorted(expected)


@pytest.mark.parametrize("size", [1e-90, 1.0, 1e90])
def test_a_steep_slope_neither_overflows_nor_underflows(size):
    assert damage_equivalent_load([0, size, 0], 50, 1) == pytest.approx(size, rel=1e-12, abs=0)


@pytest.mark.parametrize("arguments", [([0, np.nan], 4, 1), ([[0, 1]], 4, 1), ([0, 1], 0, 1), ([0, 1], 4, 0)])
def test_bad_arguments(arguments):
    with pytest.raises(InputError):
        damage_equivalent_load(*arguments)
