"""The types of the values in ``keys``, and the output channels that they add."""

from pathlib import Path

import pytest

from iecwind.formats.openfast_input import InputFile
from tests.simulation.offshore_toy import RUN, write_offshore_model, write_project


@pytest.fixture
def model(cli):
    return write_offshore_model(Path("model"))


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ('ElastoDyn.YawDOF = "no"', "ElastoDyn.YawDOF is 'no'; it must be true or false (the model has True)"),
        ("ElastoDyn.RotSpeed = true", "ElastoDyn.RotSpeed is true; it must be a number (the model has 12)"),
        ("ElastoDyn.YawDOF = 0", "true or false"),
        ('ElastoDyn.YawDOF = "False"', "true or false, without quotes"),
        ('ElastoDyn.RotSpeed = "12"', "a number, without quotes"),
        ('ElastoDyn.RotSpeed = "default"', "a number"),
        ('ServoDyn.GenTiStp = "fast"', "true or false"),
        ("DISCON.SU_Mode = true", "a number"),
        ('DISCON.SU_LoadStages = "0.5 1"', "a number"),
        ("OpenFAST.DT_Out = false", 'a number or "default"'),
        ('OpenFAST.DT_Out = "often"', 'a number or "default"'),
        ("OpenFAST.OutFmt = 3", "a text"),
        ("InflowWind.PropagationDir = true", "a number"),
        ("ElastoDyn.OutList = 3", "names of channels"),
        ('SeaState.OutList = "END"', "names of channels"),
        ('SeaState.OutList = "Wave1Elev!"', "names of channels"),
        ('DISCON.OutList = "GenTq"', "has no list of output channels"),
    ],
)
def test_a_value_of_the_wrong_type_is_refused(cli, model, line, message):
    write_project(model, line)
    assert message in cli("gen", status=2).err
    assert not Path("wind").exists()


# Each of these is read by OpenFAST or ROSCO, as their sources show.
@pytest.mark.parametrize(
    ("line", "file", "spelt"),
    [
        ("OpenFAST.DT_Out = 0.05", "EOGO.fst", "0.05"),
        ('OpenFAST.DT_Out = "0.05"', "EOGO.fst", '"0.05"'),
        ("SubDyn.SttcSolve = 1", "SubDyn.dat", "1"),
        ("SeaState.'WaveSeed(2)' = 7", "SeaState.dat", "7"),
        ('ServoDyn.GenTiStp = "True"', "ServoDyn.dat", '"True"'),
        ('ServoDyn.TimGenOf = "70"', "ServoDyn.dat", '"70"'),
        ('AeroDyn.WakeMod = "default"', "AeroDyn.dat", '"default"'),
        ("DISCON.SU_LoadStages = [0.5, 0.7]", "DISCON.IN", "0.5 0.7"),
        ("Mooring.WtrDpth = 150", "Mooring.dat", "150"),
        ('ElastoDyn."BldFile(1)" = "5"', "ElastoDyn.dat", '"5"'),
    ],
)
def test_a_value_that_the_program_reads_is_written(cli, model, line, file, spelt):
    write_project(model, line)
    cli("gen")
    key = line.split(" = ")[0].partition(".")[2].strip("\"'")
    (written,) = [text for text in (RUN / file).read_text("latin-1").splitlines() if key in text]
    assert written.startswith(f"{spelt} ")


NODES = '==== Outputs for all blade stations ====\n1 BldNd_BladesOut\n  OutList - nodes\n"TDx"\nEND\n'
LISTS = {
    "a key": ('  OutList - The next lines\n"RotSpeed, -TTDspFA" - NacYaw\n! "NacYaw"\nGenTq - two\n', f"END\n{NODES}"),
    "a quoted end": ('OutList\n\n"RotSpeed -TTDspFA;GenTq"\n', '"end"\n'),
    "SubDyn": ('-- OUTPUT --\n1 OutDec\n---- SSOutList: lines ----\n"RotSpeed"\n"-TTDspFA"\n"GenTq"\n', "END of it\n"),
    "HydroDyn": ("-- OUTPUT --\nT HDSum\n---- OUTPUT CHANNELS ----\nRotSpeed - a\n-TTDspFA\nGenTq\n", "END\n"),
    "MoorDyn": ("-- OPTIONS --\n1 dtM\n---- OUTPUTS ----\nRotSpeed -TTDspFA\n GenTq  \n", "---- need this line ----\n"),
    "no end": ("OutList\nRotSpeed\n-TTDspFA\nGenTq\n", ""),
}


@pytest.mark.parametrize("newline", ["\n", "\r\n"])
@pytest.mark.parametrize(("head", "tail"), LISTS.values(), ids=LISTS)
def test_the_main_list_gets_the_channels_that_it_lacks(head, tail, newline):
    def saved(text):
        return f"Title\nOutList in a title\n{text}".replace("\n", newline).encode()

    file = InputFile.parse(Path("module.dat"), saved(head + tail).removesuffix(newline.encode() if not tail else b""))
    assert file.output_channels() == ["RotSpeed", "-TTDspFA", "GenTq"]
    added = file.changed({"outlist": ["NacYaw, gentq", "TTDspFA", "TDx", "nacyaw"]})
    assert added == saved(f'{head}"NacYaw"\n"TTDspFA"\n"TDx"\n{tail}')


def test_the_output_section_of_a_main_file_is_no_list():
    assert (
        InputFile.parse(Path("a.fst"), b"A\nB\n---- OUTPUT ----\nTrue SumPrint\n5 SttsTime\n").output_channels() == []
    )


def test_the_channels_of_the_set_and_of_a_dlc_add_up(cli, model):
    Path("iecwind.toml").write_text(
        'class = "IB"\nmodel = "model/toy.fst"\ndlc = ["1.4", "2.3"]\n'
        '[keys]\nSeaState.OutList = "Wave2Elev"\nInflowWind.OutList = ["Wind2VelX"]\n'
        '[override."2.3".keys]\nseastate.outlist = ["Wave1Elev", "Wave3Elev"]\n'
    )
    cli("gen")
    assert 'the sea\n"Wave2Elev"\n"Wave3Elev"\nEND' in Path("wind/runs/DLC2.3_EOGO/SeaState.dat").read_text()
    assert 'the sea\n"Wave2Elev"\nEND' in Path("wind/runs/DLC1.4_ECD+R/SeaState.dat").read_text()
    assert '"Wind1VelZ"\n"Wind2VelX"\nEND' in Path("wind/runs/DLC1.4_ECD+R/InflowWind.dat").read_text()
