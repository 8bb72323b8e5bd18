"""wetb reads the htc files of a set, and its own load-case writer gives the same gusts."""

import shutil
import warnings
from pathlib import Path

import pytest

from tests.loadset.htc_files import MODEL, write_model
from tests.support import DATA, manifest, needs_data, needs_package

pytestmark = needs_package("wetb")

GEN = "gen --class IB --turbine nrel5mw --target hawc2"


def parsed(path, root="."):
    from wetb.hawc2.htc_file import HTCFile

    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return HTCFile(str(Path(path).resolve()), str(Path(root).resolve()))


def require_case(htc, case, prefix, slope):
    wind = htc.wind
    assert wind.wsp.values == [case["wind_speed"]]
    assert wind.windfield_rotations.values == [case["yaw"], slope, 0]
    assert wind.shear_format.values == [3, case["shear"]]
    assert ("mann" in wind) == (case["sigma"] is not None)
    assert ("iec_gust" in wind) == (case["model"] in ("EOG", "EDC", "ECD", "ECG", "EWS"))
    assert htc.simulation.time_stop.values == [case["run_time"]]
    assert htc.output.filename.values == [f"{prefix}res/{case['id'].lower()}"]
    if case["sigma"]:
        assert htc.turbulence_files() == [f"{prefix}{case['code'].lower()}_{axis}.bin" for axis in "uvw"]


@pytest.mark.parametrize("edition", [4, 2])
def test_wetb_parses_every_htc_of_a_class(cli, edition):
    write_model()
    cli(f"{GEN} --htc htc/toy.htc --slope 8 --edition {edition}")
    for case in manifest("wind")["cases"]:
        htc = parsed(Path("wind", case["htc_file"]))
        require_case(htc, case, "./wind/", 8)
        assert (htc.wind.density.values, htc.aero.nblades.values) == ([1.19], [3])


def test_wetb_parses_every_include_inside_a_wind_block(cli):
    cli(f"{GEN} --htc-root . --seeds 1")
    for case in manifest("wind")["cases"]:
        include = f"continue_in_file ./wind/{case['htc_file']};"
        Path("main.htc").write_text(f"begin wind;\n{include}\ndensity 1.2;\nend wind;\nexit;\n")
        wind = parsed("main.htc").wind
        assert (wind.wsp.values, wind.density.values) == ([case["wind_speed"]], [1.2])
        assert ("mann" in wind) == (case["sigma"] is not None)


@needs_data
def test_wetb_parses_the_iea_15_mw_in_every_dlc(cli):
    shutil.copytree(DATA / "solvers" / "htc" / "iea15", "iea")
    root = Path("iea/IEA-15-240-RWT-Onshore")
    model = root / "htc" / "IEA_15MW_RWT_Onshore.htc"
    cli(f"gen --class IB --turbine iea15mw --target hawc2 --htc {model} -o wind")
    original = parsed(model, root)
    for case in {case["dlc"]: case for case in manifest("wind")["cases"]}.values():
        htc = parsed(Path("wind", case["htc_file"]), root)
        require_case(htc, case, "../../wind/", 0)
        for block in ("new_htc_structure", "aero", "dll"):
            assert str(htc[block]) == str(original[block])


@pytest.mark.parametrize(
    ("wind_class", "turbine"), [("1A", (90, 126, 11)), ("2B", (150, 240, 10)), ("3C", (50, 60, 12))]
)
def test_the_gusts_are_those_of_wetbs_load_case_writer(cli, wind_class, turbine):
    from wetb.dlb.hawc2_iec_dlc_writer import HAWC2_IEC_DLC_Writer
    from wetb.dlb.iec61400_1 import DTU_IEC61400_1_Ref_DLB

    height, diameter, rated = turbine
    model = write_model(text=MODEL.replace("-90", f"-{height}")).resolve()
    basis = DTU_IEC61400_1_Ref_DLB(wind_class, Vin=4, Vout=24, Vr=rated, D=diameter, z_hub=height)
    writer = HAWC2_IEC_DLC_Writer(str(model), diameter, time_start=100)
    theirs = set()
    for dlc in ("DLC14", "DLC15", "DLC23", "DLC32", "DLC33", "DLC42"):
        for row in basis[dlc].to_dict("records"):
            htc = parsed(model)
            writer.set_shear(htc, row["shear"])
            writer.set_Gust(htc, row.get("Gust", "nan"))
            kind, size, angle, start, period = htc.wind.iec_gust.values
            # wetb gives an EDC 10 s, and the standard 6 s.
            theirs.add((row["V_hub"], kind, angle, size, start, 6 if kind == "edc" else period))
    assert {gust[1] for gust in theirs} == {"eog", "edc", "ecd", "ews"}

    ews_codes = {0: "EWSV+", 90: "EWSH+", 180: "EWSV-", 270: "EWSH-"}
    by_code = {}
    for speed, kind, angle, size, start, period in theirs:
        sign = "" if kind == "eog" else "+" if angle > 0 else "-"
        name = ews_codes[angle] if kind == "ews" else kind.upper() + sign
        by_code[f"{name}{speed:.1f}"] = [kind, size, angle, start, period]
    rotor = f"--hub-height {height} --diameter {diameter} --cut-in 4 --rated {rated} --cut-out 24"
    cli(f"gen --class {wind_class} {rotor} --start 100 --target hawc2 --htc {model} --case {','.join(by_code)}")
    ours = {case["code"]: parsed(Path("wind", case["htc_file"])).wind.iec_gust for case in manifest("wind")["cases"]}
    assert ours.keys() == by_code.keys()
    for code, gust in by_code.items():
        assert ours[code].values == pytest.approx(gust, abs=1e-8), code
