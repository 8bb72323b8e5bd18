"""Whole files, byte for byte. These guard against change; the oracle and the real programs against error."""

import pytest
from syrupy.extensions.single_file import SingleFileSnapshotExtension

from iecwind import Settings, build_set, oracle, write_set
from tests.support import ROOT

FAMILIES = ("NWP11.4", "EWM50", "EWM01", "EOGR+2.0", "EDC+R", "ECD-R", "EWSV+12.0", "EWSH-12.0")
FEW = ("EWM50", "EOGO", "EDC-I")
SCENARIOS = {
    "IIB": Settings(wind_class="IIB", case=FAMILIES),
    "IA-plus-offshore": Settings(wind_class="IA+", turbine="iea15mw", offshore=True, case=(*FEW, "EWSV-12.0")),
    "IIIA-slope": Settings(wind_class="IIIA", hub_height=36.6, diameter=27, slope=8, start=0, case=FAMILIES),
    "IC-english": Settings(wind_class="IC", units="english", slope=-4, case=FAMILIES),
    "IIB-T-old": Settings(wind_class="IIB,T", openfast="3.4", upflow_column=True, case=("EWM01", "ECD+R")),
    "edition-2": Settings(wind_class="IVB", edition=2, case=("EOGR", "EDC+R_50Y", "ECGR", "EWM01")),
    "small": Settings(
        wind_class="III", edition="small", hub_height=18, diameter=5, dlc=("1.1",), speeds=(7.5,), seeds=1
    ),
    "boxes": Settings(wind_class="IA+,T", dlc=("1.2", "1.3", "6.1"), speeds=(12,), seeds=1, direction=30),
    "boxes-old": Settings(wind_class="IIB", edition=3, dlc=("8.1",), seeds=1, openfast="3.1", slope=8),
    "mann": Settings(wind_class="IIB", dlc=("1.3",), speeds=(12,), seeds=1, spectrum="mann", gust="eog"),
    "hawc2": Settings(wind_class="IIB", dlc=("1.2",), speeds=(12,), seeds=1, case=("ECD+R",), target="hawc2"),
    "bladed": Settings(wind_class="IIB", dlc=("1.2",), speeds=(12,), seeds=1, case=("EOGO",), target="bladed"),
    "S": Settings(wind_class="S", vref=39, iref=0.175, shear=0.17, decimals=5, dt=0.25, case=FEW),
}


def snapshot_names(settings):
    """Every wind file and table, and the first of the inputs that differ only in a file name."""
    names = list(build_set(settings).files)
    inflow = [name for name in names if name.endswith(".dat")]
    return [name for name in names if name not in inflow[1:]]


class Golden(SingleFileSnapshotExtension):
    file_extension = "txt"

    @classmethod
    def dirname(cls, *, test_location):
        return str(ROOT / "golden" / test_location.basename)


@pytest.mark.parametrize(
    ("scenario", "name"),
    [(key, name) for key, settings in SCENARIOS.items() for name in snapshot_names(settings)],
)
def test_file(snapshot, scenario, name):
    assert build_set(SCENARIOS[scenario]).files[name] == snapshot(extension_class=Golden)


@pytest.mark.parametrize("scenario", SCENARIOS)
def test_what_is_locked_passes_the_oracle(tmp_path, scenario):
    write_set(build_set(SCENARIOS[scenario]), tmp_path)
    assert oracle.check(tmp_path).findings == ()
