import numpy as np
import pandas as pd
import pytest
from scipy.interpolate import CubicSpline

from tests.support import DATA, manifest, needs_data

# hipersim's tensor, integrated, for L = 33.6 m, Γ = 3.9 and αε^(2/3) = 1: k1 F of uu, vv, ww and uw. The last row is
# the isotropic limit.
K1 = [0.001, 0.01, 0.03, 0.1, 1, 100]
TABLE = [
    (1.467, 0.241, 0.0593, 0.226),
    (2.343, 0.948, 0.386, 0.749),
    (1.511, 1.389, 0.613, 0.598),
    (0.739, 0.984, 0.642, 0.187),
    (0.1635, 0.218, 0.212, 0.0074),
    (0.0076, 0.0101, 0.0101, 1.6e-5),
]


def sonic(speed, length, level, seed):
    """Ten minutes at 4 Hz. The spectra of another L follow by similarity."""
    harmonics = np.arange(1, 1201)
    k1 = 2 * np.pi * harmonics / (600 * speed)
    table = np.exp(CubicSpline(np.log(K1), np.log(TABLE), bc_type="natural")(np.log(k1 * length / 33.6)))
    uu, vv, ww, uw = table.T * level * (length / 33.6) ** (2 / 3) / harmonics
    one, two, three = np.exp(2j * np.pi * np.random.default_rng(seed).random((3, 1200)))
    w = -uw / uu**0.5 * one + (ww - uw**2 / uu) ** 0.5 * three
    series = np.fft.irfft(np.pad([uu**0.5 * one, vv**0.5 * two, w], ((0, 0), (1, 0))), norm="forward")
    return series + np.array([[speed], [0], [0]])


def columns(*periods):
    return dict(zip(("Ux", "Uy", "Uz"), np.hstack(periods), strict=True))


@pytest.mark.parametrize("length", [12, 33.6])
def test_a_record_of_the_model_gives_back_its_parameters(mast, length):
    periods = [sonic(speed, length, 1e-3 * speed**2, seed) for seed, speed in enumerate([9, 9, 9, 13, 13, 13])]
    table = mast(columns(*periods), step="250ms").tables["mann"]
    assert table[["speed_low", "speed_high", "periods"]].to_numpy().tolist() == [[8, 14, 6], [8, 10, 3], [12, 14, 3]]
    assert table["mann_length"].tolist() == pytest.approx([length] * 3, rel=0.08)
    assert table["mann_gamma"].tolist() == pytest.approx([3.9] * 3, abs=0.25)
    assert table["mann_alpha_epsilon"].tolist() == pytest.approx([0.121, 0.081, 0.169], rel=0.05)
    assert not table["at_limit"].any()


def write(values):
    pd.DataFrame({"time": np.arange(values.shape[1]) / 4, **columns(values)}).to_csv("sonic.csv", index=False)


def test_the_printed_flags_make_a_set(cli):
    write(sonic(10, 20, 0.1, 1))
    notices = cli("ti sonic.csv --table mann").err
    assert "rests on 10 minutes" in notices
    assert "NOT" not in notices
    shape, strength = notices.partition("For gen: ")[2].partition(". They")[0].split(". For the strength too, add ")
    cli(f"gen --class IIB {shape} {strength}")
    found = [manifest("wind")["inputs"][f"mann_{key}"] for key in ("length", "gamma", "alpha_epsilon")]
    assert found == pytest.approx([20, 3.9, 0.1], rel=0.15)


def test_a_record_that_is_not_of_the_model_is_named(cli):
    write(np.random.default_rng(1).normal([[10], [0], [0]], size=(3, 2400)))
    assert "does NOT fit" in cli("ti sonic.csv --table mann").err
    write(sonic(10, 20, 0.1, 1) * [[1], [-1], [-1]])
    assert "w positive upwards" in cli("ti sonic.csv --table mann").err
    assert "No period" in cli("ti sonic.csv --table mann --min-speed 12").err


@needs_data
def test_a_real_sonic_is_fitted(cli):
    path = DATA / "sonic" / "csat3_20hz_30min_toa5.dat.gz"
    notices = cli("ti --table mann --min-speed 1", path).err
    assert "For gen: --spectrum mann" in notices
    assert "NOT" not in notices
