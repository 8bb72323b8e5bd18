import shutil
from pathlib import Path
from types import SimpleNamespace

import pytest

from iecwind import InputError, run_set
from iecwind.simulation.cost import estimate_cost
from iecwind.simulation.openfast.effort import foreseen_effort
from iecwind.simulation.plan import plan_runs
from tests.simulation.runs import CASES, SET, calls, file_of, make_set
from tests.simulation.toy import lines, needs_posix, write_model

pytestmark = needs_posix

# Five channels, and two more for each of 10 nodes on 3 blades.
OUTPUTS = """\
10 BldNodes
        OutList - the channels
"RootMyc1, RootMyc2 RootMyc3" - the blades' moments
TwrBsMyt
"-Azimuth"
END of the list
3 BldNd_BladesOut
        OutList - by node
"TDx"
"TDy"
END
"""
# InflowWind adds the three components of the wind.
CHANNELS = 5 + 2 * 10 * 3 + 3


def append(name, text):
    with Path("model", name).open("a") as file:
        file.write(text)


def model(output_format=2, output_step='"default"', level=0):
    write_model(Path("model"))
    append("toy.fst", lines([(0.01, "DT"), (output_step, "DT_Out"), (output_format, "OutFileFmt")]))
    append("parts/ed.dat", OUTPUTS)
    append("parts/DISCON.IN", f"{level} ! LoggingLevel\n")


@pytest.fixture
def exe(cli):
    model()
    return make_set(cli)


def cost(workers=1, **options):
    return estimate_cost(plan_runs(Path(SET).resolve(), ["1.2"], [], None, 60, **options), workers)


def with_free(monkeypatch, size):
    monkeypatch.setattr(shutil, "disk_usage", lambda _: SimpleNamespace(free=size))


@pytest.mark.parametrize(
    ("choices", "bytes_a_second"),
    [
        ({"output_format": 1}, 100 * 11 * (CHANNELS + 1)),
        ({"output_format": 2}, 100 * 2 * CHANNELS),
        ({"output_format": 0}, 100 * (11 * (CHANNELS + 1) + 8 * CHANNELS)),
        ({"output_format": 4, "output_step": 0.05}, 20 * 8 * CHANNELS),
        # ROSCO writes 27 columns, and 160 more at level 2, each 25 wide.
        ({"level": 1}, 100 * (2 * CHANNELS + 27 * 25)),
        ({"level": 2}, 100 * (2 * CHANNELS + 187 * 25)),
    ],
)
def test_the_size_follows_from_the_models_files(cli, choices, bytes_a_second):
    model(**choices)
    Path("set.toml").write_text("[keys]\nOpenFAST.TStart = 0\n")
    make_set(cli, "set.toml --dlc 1.2 --speeds 8 --seeds 1")
    assert foreseen_effort(file_of(CASES[0], ".fst")).size == pytest.approx(660 * bytes_a_second, rel=0.01)


def test_a_dry_run_says_where_its_figures_come_from(cli, exe):
    first, time, disk = cli("run --dry-run --dlc 1.2", SET).out.splitlines()
    assert first == "2 cases to run, 0 finished; 2 boxes to make."
    assert time.startswith("Time: 2 simulations, 1,320 s in all; about ")
    assert time.endswith("by a rule of thumb.")
    assert "going by the model's files" in disk


def test_finished_runs_set_the_scale(cli, exe):
    Path(f"say {CASES[0]}").write_text(" Total CPU Time:   2.5 hours\n Simulation CPU Time:   2.25 hours\n")
    cli("run --case", CASES[0], "--exe", exe, SET)
    file_of(CASES[0], ".RO.dbg").write_bytes(bytes(3_000_000))
    left = cost()
    assert (left.core_seconds, left.outputs) == pytest.approx((9000, 3e6), rel=0.01)
    assert cli("run --dry-run", SET).out.count("going by 1 finished run") == 2


def test_twins_cost_one_simulation(cli):
    model()
    make_set(cli, "--dlc 1.1,1.2 --speeds 8 --seeds 2")
    assert "Time: 2 simulations, 1,320 s in all" in cli("run --dry-run", SET).out


def test_deleted_boxes_count_by_the_workers(cli):
    model()
    make_set(cli, "--dlc 1.2 --speeds 8 --seeds 6")
    cli("turb", SET)
    sizes = [path.stat().st_size for path in Path(SET).glob("*.bts")]
    assert cost().boxes == 0
    for path in Path(SET).glob("*.bts"):
        path.unlink()
    assert cost().boxes == pytest.approx(sum(sizes), rel=0.01)
    assert cost(workers=2, keep_boxes=False).boxes == pytest.approx(3 * sizes[0], rel=0.01)


@pytest.mark.parametrize("flags", ["", "--slurm", "--force"])
def test_a_disk_that_is_too_small_is_refused_before_anything_is_written(cli, exe, monkeypatch, flags):
    before = set(Path(SET).rglob("*"))
    # Room for the boxes, but not for the outputs.
    with_free(monkeypatch, 2 * cost().boxes)
    error = cli(f"run {flags} --exe", exe, SET, status=2).err.splitlines()[-1]
    assert all(remedy in error for remedy in ("--dlc", "--lean", "--delete-boxes"))
    with pytest.raises(InputError, match="the runs need about"):
        run_set(SET, exe=exe)
    assert "The disk is too small" in cli("run --dry-run", SET).err
    assert set(Path(SET).rglob("*")) == before


def test_a_model_that_allows_no_estimate_runs_with_a_notice(cli):
    exe = make_set(cli)
    assert "The estimate leaves out 5 simulations" in cli("run --exe", exe, SET).err
    assert calls("end") == sorted(CASES)
