from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from tests.support import rows

RATE, STEPS = 2, 1200


def kaimal(random, speed, sigma, length):
    frequency = np.fft.rfftfreq(STEPS, 1 / RATE)[1:]
    amplitude = np.sqrt(4 * sigma**2 * length / speed / (1 + 6 * frequency * length / speed) ** (5 / 3) / 1200)
    return np.fft.irfft(np.r_[0, amplitude * np.exp(2j * np.pi * random.random(len(frequency)))]) * STEPS


def test_a_tilted_and_turned_sonic_gives_back_its_wind_and_spectrum(mast):
    random = np.random.default_rng(3)
    u, v, w = (kaimal(random, 10, sigma, k * 3.5) for sigma, k in ((2, 8.1), (1.6, 2.7), (1, 0.66)))
    tilt, turn = np.radians([5, 120])
    forward, up = (10 + u) * np.cos(tilt) - w * np.sin(tilt), (10 + u) * np.sin(tilt) + w * np.cos(tilt)
    columns = {
        "Ux": forward * np.cos(turn) - v * np.sin(turn),
        "Uy": forward * np.sin(turn) + v * np.cos(turn),
        "Uz": up,
    }
    study = mast(columns, step="500ms", height=5)
    found = study.tables["periods"].iloc[0][["wind_speed", "tilt", "direction", "sigma_u", "sigma_v", "sigma_w"]]
    assert found.tolist() == pytest.approx([10, 5, 240, u.std(), v.std(), w.std()])
    fits = study.tables["spectra-fit"].set_index(["component", "model"])
    assert fits.loc[("u", "kaimal"), "misfit"] < 0.2 < fits.loc[("u", "von_karman"), "misfit"]
    assert fits.loc[("u", "kaimal"), "fitted_scale"] == pytest.approx(3.5, rel=0.25)


def test_the_period_nearest_the_speed_and_the_90_percent_sigma_is_exported(cli):
    """Near 7.5 m/s the TIs are 10, 20 and 30 %; the whole record's mean + 1.28 sd is 29 %."""
    wave = np.sqrt(2) * np.sin(np.arange(600) * np.pi / 30)
    periods = [(7.5, 0.1), (7.4, 0.3), (7.5, 0.2), (12, 0.2), (4, 0.2)]
    speed = np.concatenate([mean * (1 + ti * wave) for mean, ti in periods])
    direction = (5 * np.resize(np.cos(np.arange(600) * np.pi / 3), 3000)) % 360
    pd.DataFrame({"time": np.arange(3000), "speed": speed, "direction": direction}).to_csv("cup.csv", index=False)
    cli("ti cup.csv --export set --export-speed 7.5 --hub-height 18 --diameter 5 --plot cup.png")
    (path,) = Path("set").glob("*.wnd")
    table = rows(path)
    assert table[:, 0].tolist() == list(range(600))
    assert table[:, 1] == pytest.approx(speed[600:1200], abs=1e-3)
    assert table[:4, 2] == pytest.approx([5, 2.5, -2.5, -5], abs=1e-3)
    cli("check set")


def test_a_period_with_a_long_gap_is_left_out(mast):
    speed = 8 + np.sin(np.arange(1800))
    speed[700:800] = np.nan
    assert mast({"speed": speed}, step="1s").tables["periods"]["start"].str[11:16].tolist() == ["00:00", "00:20"]
