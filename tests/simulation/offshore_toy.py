"""The toy model with a foundation, waves and moorings, which name their files in tables and by roots."""

from pathlib import Path

from tests.simulation.toy import STAND_IN, lines, write_model

RUN = Path("wind/runs/EOGO")
EVERY_MODULE = "SubDyn.Nmodes = 2\nSeaState.WaveMod = 6\nMooring.dtM = 0.002\nHydroDyn.PotMod = 0\nAeroDyn.WakeMod = 0"
SWITCHES = [
    (1, "CompSeaSt"), (1, "CompSub"), (3, "CompMooring"), (1, "CompHydro"), ('"sea/sea.dat"', "SeaStFile"),
    ('"sea/sub.dat"', "SubFile"), ('"sea/moor.dat"', "MooringFile"), ('"sea/hydro.dat"', "HydroFile"),
    ('"default"', "DT_Out"), (0, "WrVTK"),
]  # fmt: skip
FILES = {
    "sea/sea.dat": lines([(5, "WaveMod"), (123, "WaveSeed(1)"), ("RANLUX", "WaveSeed(2)"), ('"waves"', "WvKinFile")])
    + '---- OUTPUT CHANNELS ----\n"Wave1Elev" - the sea\nEND of the list\n',
    "sea/hydro.dat": lines([(1, "PotMod"), ('"wamit/hull"', "PotFile")]),
    "sea/sub.dat": lines([(0, "Nmodes"), (True, "SttcSolve")])
    + '---- BASE REACTION JOINTS ----\n1 0 0 0 0 0 0 "soil.dat"\n2 0 0 0 0 0 0 clay ! not notes.txt\n'
    + "---- OUTPUT: SUMMARY ----\nTrue SumPrint - see notes.txt\n"
    + '---- SSOutList: The next lines ----\n"-ReactFXss, ReactFYss" - base\nEND\n',
    "sea/moor.dat": "--- MoorDyn\nA toy\n---- LINE TYPES ----\nName Diam Mass EA BA EI\n(-) (m) (kg/m) (N) (-) (-)\n"
    + "rope 0.3 685 rope.txt|2e9 damping.txt 0\n"
    + "---- OPTIONS ----\n0.001 dtM\n200m_bed.txt WtrDpth - the bed\nkinematics.dat WaterKin\n"
    + "---- OUTPUTS ----\nFairTen1 FairTen2\n---- need this line ----\n",
    "sea/kinematics.dat": lines([('"record.dat"', "WaveKinFile")]),
    "parts/blade.dat": '@"shape.txt" NumCoords\n! A remark\n@ 2-3 in polar\n5MW_layer.dat BL_file\n',
    "sea/notes.txt": "named in remarks only\n",
    "sea/waves.png": "not one of the root's files\n",
}
DATA = [
    "sea/soil.dat", "sea/clay", "sea/waves.Elev", "sea/waves.DynP", "sea/wamit/hull.hst", "rope.txt", "sea/damping.txt",
    "sea/200m_bed.txt", "sea/record.dat", "parts/shape.txt", "parts/polar", "parts/5MW_layer.dat",
]  # fmt: skip


def write_offshore_model(folder):
    """Each file of ``DATA`` holds its own name."""
    fst = write_model(folder)
    fst.write_text(fst.read_text() + lines(SWITCHES))
    for name, text in (FILES | {name: f"holds {name}\n" for name in DATA}).items():
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_text(text)
    return fst


def write_project(model, keys=""):
    Path("iecwind.toml").write_text(f"class = 'IB'\nmodel = '''{model}'''\ncase = ['EOGO']\n[keys]\n{keys}\n", "utf-8")


def write_stand_in():
    path = Path("openfast").absolute()
    path.write_text(STAND_IN)
    path.chmod(0o755)
    return path
