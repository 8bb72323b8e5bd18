"""Converted boxes in hipersim, wetb and weio."""

from pathlib import Path

import numpy as np
import pytest

from iecwind.formats.box_files import write_box_files
from iecwind.formats.mapped_box import MeanWind
from tests.formats.boxes import made_box, noise, velocities
from tests.support import needs_package

BARE = "--points 1024,8,6 --spacing 2,8,8 --speed 10 --hub-height 90 --shear 0.2"


@needs_package("hipersim")
def test_hipersims_box_comes_back_through_a_bts_and_is_known_if_reversed(cli):
    from hipersim import MannTurbulenceField

    field = MannTurbulenceField.generate(alphaepsilon=0.1, Nxyz=(1024, 8, 6), dxyz=(2, 8, 8), seed=3)
    field.to_hawc2(basename="m_")
    assert "lower points lead" in cli(f"convert m_u.turb wrong.bts {BARE} --order inflowwind").err
    assert "lower points lead" not in cli(f"convert m_u.turb a.bts {BARE}").err
    cli("convert a.bts b.hawc2 --shear 0.2 --upflow 0 --skew 0")
    for name, wanted in zip("uvw", field.uvw, strict=True):
        assert np.fromfile(f"b_{name}.bin", "<f4").reshape(1024, 8, 6) == pytest.approx(wanted, abs=2e-4)


@needs_package("hipersim")
def test_hipersim_reads_the_wnd_for_windtype_4(cli):
    from hipersim import MannTurbulenceField

    box = made_box()
    write_box_files(box, Path("a.bts"), "", MeanWind(0.2))
    cli("convert a.bts b.wnd --for-inflowwind")
    # It leaves v with Bladed's sign.
    found = MannTurbulenceField.from_bladed("b.wnd").uvw[:].transpose(1, 3, 2, 0) * [1, -1, 1]
    assert found == pytest.approx(box.velocity, abs=0.002)


@needs_package("wetb")
def test_wetb_finds_the_box_by_the_printed_htc_lines(cli):
    from wetb.hawc2.htc_file import HTCFile
    from wetb.wind.turbulence import mann_turbulence

    write_box_files(made_box(), Path("a.bts"), "", MeanWind(0.2))
    lines = [line for line in cli("convert a.bts b.hawc2").out.splitlines() if line.endswith(";")]
    Path("a.htc").write_text("\n".join(["begin wind;", *lines, "end wind;", "exit;"]))
    wind = HTCFile("a.htc", modelpath=".").wind
    assert (wind.wsp.values, wind.shear_format.values, wind.center_pos0.values) == ([11.4], [3, 0.2], [0, 0, -90])
    counts = [wind.mann[f"box_dim_{name}"].values[0] for name in "uvw"]
    v = mann_turbulence.load(wind.mann.filename_v.values[0], counts).reshape(counts)
    assert v[::-1].transpose(0, 2, 1) == pytest.approx(noise(40, 7, 5)[..., 1], abs=2e-4)


@needs_package("weio")
def test_weio_reads_the_bts(cli):
    from weio.turbsim_file import TurbSimFile

    box = made_box(0.2, 8, 5, bottom=50.0)
    write_box_files(box, Path("a.hawc2"), "", MeanWind(0.2, 8, 5))
    cli("convert a.hawc2 b.bts")
    file = TurbSimFile("b.bts")
    assert file["u"].transpose(1, 3, 2, 0) == pytest.approx(box.velocity, abs=2e-4)
    assert file["z"] == pytest.approx(box.grid.z)
    assert velocities("b.bts") == pytest.approx(box.velocity, abs=2e-4)
