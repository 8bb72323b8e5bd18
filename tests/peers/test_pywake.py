"""Horns Rev 1, as PyWake ships it, against what PyWake computes.

PyWake is imported where it is used, so that this file can be collected without it.
"""

import json
from functools import cache

import numpy as np
import pandas as pd
import pytest

from iecwind import FarmOptions, study_farm
from tests.support import needs_package

pytestmark = needs_package("py_wake")

DEGREES = np.arange(360)
ENERGY_SPEEDS = np.arange(3, 26)
TI_SPEEDS = [5.0, 8.0, 10.0, 12.0, 15.0, 20.0, 25.0]
AMBIENT_TI = 0.1


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    """PyWake's layout, turbine and climate as iecwind's input files."""
    from py_wake.examples.data import hornsrev1

    names = [f"WT{number:02}" for number in range(1, len(hornsrev1.wt_x) + 1)]
    speeds, watts = hornsrev1.power_curve.T
    # PyWake repeats the first sector at 360°.
    sectors = hornsrev1.Hornsrev1Site().ds.sel(wd=slice(0, 359))
    tables = {
        "layout": {"name": names, "x": hornsrev1.wt_x, "y": hornsrev1.wt_y},
        "curves": {"wind_speed": speeds, "power_kw": watts / 1000, "ct": hornsrev1.ct_curve[:, 1]},
        "climate": {
            "direction": sectors["wd"],
            "frequency": sectors["Sector_frequency"],
            "A": sectors["Weibull_A"],
            "k": sectors["Weibull_k"],
        },
    }
    folder = tmp_path_factory.mktemp("horns_rev")
    paths = {name: folder / f"{name}.csv" for name in tables}
    for name, columns in tables.items():
        pd.DataFrame(columns).to_csv(paths[name], index=False)
    return paths


def horns_rev(files, **options):
    return study_farm(FarmOptions(**files, diameter=80, hub_height=70, **options))


def park_deficit(decay, mirror):
    """Park as Risø describes it. PyWake's own default is Madsen's induction, not that of momentum theory."""
    from py_wake.deficit_models import NOJDeficit
    from py_wake.deficit_models.utils import ct2a_mom1d
    from py_wake.ground_models import Mirror
    from py_wake.rotor_avg_models import AreaOverlapAvgModel
    from py_wake.superposition_models import SquaredSum

    ground = Mirror(SquaredSum()) if mirror else None
    return NOJDeficit(k=decay, ct2a=ct2a_mom1d, rotorAvgModel=AreaOverlapAvgModel(), groundModel=ground)


def simulate(deficit, speeds, turbulence=None):
    from py_wake.examples.data import hornsrev1
    from py_wake.superposition_models import SquaredSum
    from py_wake.wind_farm_models import PropagateDownwind

    site = hornsrev1.Hornsrev1Site(ti=AMBIENT_TI)
    model = PropagateDownwind(
        site, hornsrev1.V80(), deficit, superpositionModel=SquaredSum(), turbulenceModel=turbulence
    )
    return model(hornsrev1.wt_x, hornsrev1.wt_y, wd=DEGREES, ws=speeds)


@cache
def pywake_flow(decay, mirror):
    return simulate(park_deficit(decay, mirror), ENERGY_SPEEDS)


def gwh_by_turbine(flow, *, wakes):
    return flow.aep(with_wake_loss=wakes).sum(["wd", "ws"]).to_numpy()


@cache
def pywake_turbulence(waked_thrust):
    """Frandsen's TI in each direction, with the standard's wakes of 21.6° and 10 D."""
    from py_wake.deficit_models import NoWakeDeficit
    from py_wake.superposition_models import SqrMaxSum
    from py_wake.turbulence_models.stf import IECWeight, STF2017TurbulenceModel

    turbulence = STF2017TurbulenceModel(addedTurbulenceSuperpositionModel=SqrMaxSum(), weight_function=IECWeight(10))
    deficit = park_deficit(0.075, mirror=False) if waked_thrust else NoWakeDeficit()
    return simulate(deficit, TI_SPEEDS, turbulence)


def effective_ti(flow, weights, slope):
    """(Σ p(θ) I(θ)^m)^(1/m) as [turbine, speed]. PyWake has no such sum."""
    ti = flow["TI_eff"].transpose("wt", "ws", "wd").to_numpy()
    return (ti**slope @ weights) ** (1 / slope)


def by_turbine_and_speed(study, column):
    table = study.tables["ti"].pivot(index="name", columns="wind_speed", values=column)
    return table[TI_SPEEDS].to_numpy()


@pytest.mark.parametrize("decay", [0.075, 0.04])
@pytest.mark.parametrize("mirror", [True, False], ids=["mirror", "no mirror"])
@pytest.mark.parametrize("direction", [270, 222])
def test_waked_speeds_and_energy(files, decay, mirror, direction):
    study = horns_rev(files, wake_decay=decay, no_mirror=not mirror, speed_bins=(3, 25, 1), wind=(8, direction))
    turbines = study.tables["turbines"]
    flow = pywake_flow(decay, mirror)
    np.testing.assert_allclose(turbines["waked_speed"], flow["WS_eff"].sel(wd=direction, ws=8), atol=1e-6, rtol=0)
    np.testing.assert_allclose(turbines["gross_gwh"], gwh_by_turbine(flow, wakes=False), rtol=1e-8)
    np.testing.assert_allclose(turbines["net_gwh"], gwh_by_turbine(flow, wakes=True), rtol=1e-8)


def test_the_default_bins_stay_within_a_tenth_of_a_percent(cli, files):
    flags = [word for key, path in files.items() for word in (f"--{key}", path)]
    result = json.loads(cli("farm --diameter 80 --hub-height 70 --format json", *flags).out)
    flow = pywake_flow(0.075, True)
    assert result["gross_gwh"] == pytest.approx(gwh_by_turbine(flow, wakes=False).sum(), rel=1e-3)
    assert result["net_gwh"] == pytest.approx(gwh_by_turbine(flow, wakes=True).sum(), rel=1e-3)


def test_effective_ti_with_uniform_directions(files):
    study = horns_rev(files, ti=AMBIENT_TI, uniform_directions=True, no_large_farm=True)
    for slope in (4, 10):
        expected = effective_ti(pywake_turbulence(False), np.full(360, 1 / 360), slope)
        np.testing.assert_allclose(by_turbine_and_speed(study, f"ti_m{slope}"), expected, atol=1e-7)


@pytest.mark.parametrize("waked_thrust", [False, True])
def test_effective_ti_with_thrust_at_the_free_and_the_waked_speed(files, tmp_path, waked_thrust):
    # With one Weibull in every sector, p(θ | V) is the sector's frequency at every speed.
    pd.read_csv(files["climate"]).assign(A=10, k=2).to_csv(tmp_path / "rose.csv", index=False)
    files = {**files, "climate": tmp_path / "rose.csv"}
    study = horns_rev(files, ti=AMBIENT_TI, no_large_farm=True, no_mirror=True, waked_thrust=waked_thrust)
    flow = pywake_turbulence(waked_thrust)
    expected = effective_ti(flow, flow["Sector_frequency"].to_numpy(), 10)
    np.testing.assert_allclose(by_turbine_and_speed(study, "ti_m10"), expected, atol=1e-6)
