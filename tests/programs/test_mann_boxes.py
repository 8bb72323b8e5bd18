"""Mann boxes in the real InflowWind and OpenFAST."""

from pathlib import Path

import numpy as np
import pytest

from iecwind import make_box, read_output
from tests.programs.drivers import OPENFAST, inflowwind
from tests.simulation.toy import MODELS, ROSCO, needs_rosco
from tests.support import ROOT, needs_program


@needs_program("inflowwind_driver")
def test_the_upper_point_leads_as_inflowwind_reads_the_box(cli):
    """hipersim's tensor gives v a lead of about 32 degrees over 10 m, for k1 from 0.02 to 0.04 rad/m."""
    cli(
        "gen --class IB --spectrum mann --dlc 1.2 --speeds 12 --seeds 1 --start 0 --duration 2400 --box-dt 2"
        f" --grid-points 15 --openfast {OPENFAST}"
    )
    cli("turb wind")
    points = [(0, y, z) for y in (-60, 0, 60) for z in (40, 50, 130, 140)]
    found = inflowwind(Path("wind/NTM12.0_S01_InflowWind.dat").resolve(), points, 0, 2, 1200)
    k1 = 2 * np.pi * np.fft.rfftfreq(1200, 2) / 12
    u, v, w = np.fft.rfft(found, axis=0)[(k1 > 0.02) & (k1 < 0.04)].T
    assert np.degrees(np.angle((v[1::2] * v[::2].conj()).sum())) == pytest.approx(32, abs=5)
    assert (u * w.conj()).sum().real / np.linalg.norm(u) / np.linalg.norm(w) == pytest.approx(-0.62, abs=0.08)


@needs_program("openfast")
@needs_rosco
def test_a_mann_case_of_dlc_1_2_runs_in_openfast(cli):
    cli(
        "gen --class IB --spectrum mann --dlc 1.2 --speeds 15 --seeds 1 --start 6 --duration 14",
        *("--model", MODELS / "NREL-5MW" / "NREL-5MW.fst"),
        *("--controller", next((ROSCO / "lib").glob("libdiscon.*"))),
        *("--operating-table", ROOT / "examples" / "nrel5mw_operating.csv"),
    )
    cli("run wind")
    output = read_output("wind/runs/DLC1.2_NTM15.0_S01/DLC1.2_NTM15.0_S01.outb")
    wind, power = (output.values[output.names.index(name)] for name in ("Wind1VelX", "GenPwr"))
    hub = make_box("wind/NTM15.0_S01.toml").velocity[:, 10, 10, 0]
    assert (hub.mean(), hub.std()) == pytest.approx((15, 0.14 * 16.85), abs=1e-3)
    assert wind == pytest.approx(np.interp(output.time, np.arange(400) / 20, hub, period=20), abs=0.002)
    assert power[output.time > 10].min() > 2500
    assert "RootMyc1" in cli("loads wind").out
