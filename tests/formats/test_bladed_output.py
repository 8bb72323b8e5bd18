from pathlib import Path

import numpy as np
import pytest

from iecwind import InputError, read_output
from tests.loads.other_outputs import change, write_group

TIME = 0.05 * np.arange(40)
SAW = 1000.0 * (np.arange(40) % 5) - 1500
SPEED = {("Rotor speed", "A/T"): 1 + np.arange(40) / 8, ("Power factor", "N"): np.ones(40)}
LOADS = {("Blade 1 My", "FL"): [SAW, SAW / 2], ("Blade 1 Fx", "F"): [SAW + 1, SAW + 2]}

pytestmark = pytest.mark.filterwarnings("error")


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def write_run(form="R*4"):
    write_group("run", "05", TIME, SPEED, form, "Drive train")
    write_group("run", "141", TIME, LOADS, form, "Blade 1 Loads", stations=[0, 20.2])


def assert_is_the_run(output):
    assert output.names[:2] == ("Rotor speed", "Power factor")
    assert output.names[2:] == ("Blade 1 My @ 0 m", "Blade 1 Fx @ 0 m", "Blade 1 My @ 20.2 m", "Blade 1 Fx @ 20.2 m")
    assert output.units == ("rad/s", "-", "N-m", "N", "N-m", "N")
    np.testing.assert_allclose(output.time, TIME, atol=1e-12, rtol=0)
    np.testing.assert_array_equal(output.values, [*SPEED.values(), SAW, SAW + 1, SAW / 2, SAW + 2])


def refused(path, cause):
    with pytest.raises(InputError, match=cause) as error:
        read_output(path)
    assert str(error.value).startswith("run.")


@pytest.mark.parametrize("name", ["run.%05", "run.$141", "run.$PJ", "run.$me"])
@pytest.mark.parametrize("form", ["R*4", "R*8", "text"])
def test_any_file_gives_the_whole_run(name, form):
    write_run(form)
    write_group("run.old", "06", TIME, SPEED)
    Path("run.$PJ").write_text("A project\n")
    Path("run.$me").write_text("Messages\n")
    output = read_output(name)
    assert_is_the_run(output)
    assert (output.notices, output.own_times, output.time_offset, output.program) == ((), {}, None, "Bladed")


def test_variables_run_fastest_then_stations_then_time():
    write_group("run", "41", TIME[:2], {("A", "F"): np.ones((3, 2)), ("B", "F"): np.ones((3, 2))}, "I*4", "", [1, 2, 3])
    Path("run.$41").write_bytes(np.arange(12, dtype="<i4").tobytes())
    output = read_output("run.%41")
    assert output.values[output.names.index("B @ 2 m")].tolist() == [3, 9]


def test_named_stations_and_lists_over_several_lines():
    write_group("run", "25", TIME, LOADS, stations=["Mbr 1 End 1", "Mbr 1 End 2"])
    change("run.%25", "'Blade 1 My' 'Blade 1 Fx'", "'Blade's My' \nFXT")
    change("run.%25", "FL F\n", "FL\n F\nNEWKEY 3\n")
    names = ("Blade's My @ Mbr 1 End 1", "FXT @ Mbr 1 End 1", "Blade's My @ Mbr 1 End 2", "FXT @ Mbr 1 End 2")
    assert read_output("run.%25").names == names


def test_times_that_are_listed():
    write_group("run", "05", TIME[:3], {("A", "F"): [1, 2, 3]})
    change("run.%05", "AXIMETH\t2", "AXIMETH\t3\nAXIVAL\t0 0.5\n 2")
    assert read_output("run.%05").time.tolist() == [0, 0.5, 2]


def test_codes_of_units():
    units = {"FL": "N-m", "N": "-", "F/L": "N/m", "F/LL": "N/m^2", "L/TT": "m/s^2", "MLL": "kg-m^2", "A": "rad"}
    units |= {"I": "A", "P": "W", "Q": "var", "1/T": "1/s", "FLT/A": "N-m-s/rad", "M/LT": "kg/(m-s)", "rpm": "rpm"}
    output = read_output(write_group("run", "05", TIME, {(code, code): SAW for code in units}))
    assert output.units == tuple(units.values())
    assert output.notices == ("these codes of units are unknown, and are shown as they are: rpm",)


def test_a_name_in_two_groups_gets_their_labels():
    write_group("run", "05", TIME, SPEED, label="Drive train")
    write_group("run", "07", TIME, {("Rotor speed", "A/T"): SAW}, label="Summary")
    assert read_output("run.%05").names == ("Rotor speed (Drive train)", "Power factor", "Rotor speed (Summary)")


def test_a_group_that_is_no_time_series_is_named():
    write_group("run", "37", np.arange(40), {("Step", "T"): SAW}, label="Step sizes", axis="Step number")
    refused("run.%37", r"no time series, only \.%37 \(Step sizes, by Step number\)")
    write_run()
    output = read_output("run.%37")
    assert_is_the_run(output)
    assert output.notices == ("groups that are not time series are left out: .%37 (Step sizes, by Step number)",)


def test_groups_with_other_times_keep_their_own_values():
    write_group("run", "05", np.arange(5.0), {("Fine", "F"): [1, 2, 3, 4, 5]})
    write_group("run", "06", np.array([2.5, 3.5]), {("Late", "F"): [10, 20]})
    output = read_output("run.%05")
    assert output.time.tolist() == [0, 1, 2, 2.5, 3, 3.5, 4]
    np.testing.assert_array_equal(output.values, [[1, 2, 3, 3.5, 4, 4.5, 5], [np.nan, np.nan, 10, 10, 15, 20, 20]])
    assert output.own_times["Late"].tolist() == [2.5, 3.5]
    assert ".%06 every 1 s from 2.5 to 3.5 s" in output.notices[0]


def test_the_start_of_output_is_taken_from_the_clock_or_else_the_project():
    write_run()
    Path("run.$PJ").write_bytes(b"MSTART SIMCON\r\nOPSTP\t .05\r\nOUTSTR\t 30\r\nENDT\t 32\r\n")
    assert read_output("run.%05").time_offset == 30
    write_group("run", "04", TIME, {("Time from start of simulation", "T"): TIME + 169.9875}, "R*4")
    output = read_output("run.%05")
    assert (output.time[0], output.time_offset) == (0, 170)
    assert "170 s into the run" in output.notices[0]


def test_a_header_whose_time_includes_the_start_up():
    write_group("run", "05", TIME + 30, SPEED)
    Path("run.$PJ").write_text("OUTSTR 30\n")
    assert read_output("run.%05").time_offset == 0


def test_a_run_that_did_not_end_well_is_named():
    write_run()
    Path("run.$TE").write_text("Run completed:   1 warning.")
    assert read_output("run.%05").notices == ()
    Path("run.$TE").write_text("Stopped")
    assert "'Stopped'" in read_output("run.%05").notices[0]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_header_as_windows_saves_it(encoding):
    write_run()
    path = Path("run.%141")
    path.write_bytes(path.read_text().replace("\n", "\r\n").replace("\t", "    ").encode(encoding))
    assert_is_the_run(read_output(path))


@pytest.mark.parametrize("suffix", [".%41", ".$41"])
@pytest.mark.parametrize("form", ["R*4", "text"])
def test_a_file_that_is_cut_off_anywhere_is_refused_or_read_the_same(suffix, form):
    write_group("run", "05", TIME[:3], {("A", "F"): SAW[:3]})
    write_group("run", "41", TIME[:3], {key: np.array(rows)[:, :3] for key, rows in LOADS.items()}, form, "L", [0, 2])
    whole = read_output("run.%41")
    path = Path("run" + suffix)
    content = path.read_bytes()
    for size in range(len(content)):
        path.write_bytes(content[:size])
        try:
            output = read_output("run.%41")
        except InputError:
            continue
        assert b"\nNVARS\t0\n".endswith(content[size:]), size
        assert (output.names, output.time.tolist()) == (whole.names, whole.time.tolist())
        assert output.values.tolist() == whole.values.tolist()


@pytest.mark.parametrize(
    ("form", "file", "old", "new", "cause"),
    [
        ("R*4", "run.%05", "R*4", "R*8", "is cut off: its .%05 calls for 640 bytes"),
        ("R*8", "run.%05", "R*8", "R*4", "belongs to another run"),
        ("R*4", "run.%05", "R*4", "C*8", "FORMAT is 'C"),
        ("R*4", "run.%05", "ACCESS\tD", "ACCESS\tX", "must be D"),
        ("R*4", "run.%05", "2\t40", "2\t0", "did not finish"),
        ("R*4", "run.%05", "2\t40", "2\t900000000", "the limit for a run"),
        ("R*4", "run.%05", "2\t40", "3\t40", "VARIAB has 2 values, and needs 3"),
        ("R*4", "run.%05", "A/T N", "A/T", "VARUNIT has 1"),
        ("R*4", "run.%05", "STEP\t5", "STEP\t-5", "does not rise"),
        ("R*4", "run.%05", "STEP\t5.", "STEP\t5,", "STEP is"),
        ("R*4", "run.%05", "NVARS", "STEP 1\nNVARS", "STEP stands twice"),
        ("R*4", "run.%05", "NVARS", "VARSCALE 1.0 2.0\nNVARS", "VARSCALE is 2.0"),
        ("R*4", "run.%141", " 20.2000008", "", "AXIVAL has 1"),
        ("text", "run.$05", "1.1250000e+00", "", "calls for 80 values, not 79"),
        ("text", "run.$05", "1.1250000e+00", "*****", "line 2: a value"),
    ],
)
def test_damage_is_named(form, file, old, new, cause):
    write_run(form)
    change(file, old, new)
    refused("run.%141", cause)


@pytest.mark.parametrize(("lost", "cause"), [("run.$05", r"has no \.\$05"), ("run.%05", "has no header .%05")])
def test_half_a_group_is_refused(lost, cause):
    write_run()
    Path(lost).unlink()
    refused("run.%141", cause)


def test_a_project_that_was_never_run():
    Path("run.$PJ").write_text("OUTSTR 30\n")
    refused("run.$PJ", "has no results of Bladed")
