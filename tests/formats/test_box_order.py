from pathlib import Path

import numpy as np
import pytest

from iecwind import InputError, make_box, open_box
from iecwind.formats.box_order import read_order_file

ORDER = """\
model = "mann"
seed = 1
hub_height = 40
hub_speed = 10
sigma = 1.5
shear = 0.2
ny = 3
nz = 5
width = 20
height = 40
dt = 0.5
length = 64
"""
PEAK = "[[gust]]\nsize = 5\ntime = 30\n"


def read(text):
    Path("box.toml").write_text(text)
    return read_order_file(Path("box.toml"))


def test_an_order_takes_the_standards_values_and_centres_a_tall_grid(cli):
    spec = read(ORDER).spec
    assert (spec.mann.length_scale, spec.mann.gamma, spec.scaling) == (pytest.approx(0.8 * 0.7 * 40), 3.9, "hub")
    box = make_box("box.toml")
    assert box.grid.z.tolist() == [20, 30, 40, 50, 60]
    assert box.velocity[:, 2, 1, 0].std() == pytest.approx(1.5, rel=1e-4)


def test_alpha_epsilon_gives_sigma_and_no_scaling(cli):
    spec = read(ORDER.replace("sigma = 1.5\n", "") + "[mann]\nlength_scale = 29.4\nalpha_epsilon = 0.181\n").spec
    assert (spec.sigma, spec.scaling) == (pytest.approx(1.981, abs=0.002), "nowhere")


def test_the_mark_changes_with_every_value_and_with_no_comment(cli):
    changed = [ORDER.replace(line, line + "1") for line in ORDER.splitlines()[1:] if "height" not in line]
    more = ['edition = "3"', "upflow = 1", "tower = false", 'scaling = "average"', 'box_format = "hawc2"']
    more += ["[mann]\ngamma = 3", "[mann]\nlength_scale = 3", PEAK, PEAK + "y = 1", PEAK + "duration = 3"]
    marks = [read(text).mark for text in (ORDER, *changed, *(ORDER + line for line in more))]
    assert len(set(marks)) == len(marks)
    assert read("# A remark\n" + ORDER.replace("= 40", "= 40.0") + "[mann]\ngamma = 3.9").mark == marks[0]


@pytest.mark.parametrize("ending", [".bts", ".hawc2", ".wnd"])
def test_turb_writes_each_format_and_knows_when_it_is_stale(cli, ending):
    name = {".bts": "bts", ".hawc2": "hawc2", ".wnd": "bladed"}[ending]
    write_mast(9)
    read(ORDER + f'box_format = "{name}"\nupflow = 8\nmeasured = "mast.csv"\n')
    assert "Made 1 box" in cli("turb box.toml").out
    assert "Made 0 boxes" in cli("turb box.toml").out
    stored = open_box(Path("box" + ending)).series(slice(0, 15))
    assert stored == pytest.approx(make_box("box.toml").velocity.reshape(-1, 15, 3), abs=1e-3)
    write_mast(9.5)
    assert "made from another input" in cli("turb box.toml").err
    sorted(Path().glob("box*" + {".hawc2": "_v.bin"}.get(ending, ending)))[0].write_bytes(b"cut")
    assert "it is damaged" in cli("turb box.toml").err


def write_mast(first):
    np.savetxt("mast.csv", [(0, first), (10, 10), (20, 11)], delimiter=",", header="time,u", comments="")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (ORDER.replace("seed = 1\n", ""), "seed is missing"),
        (ORDER.replace("sigma = 1.5\n", ""), "sigma is missing"),
        (ORDER.replace("shear", "sheer"), "did you mean 'shear'"),
        (ORDER.replace("ny = 3", "ny = 3.5"), "ny is 3.5"),
        (ORDER.replace("ny = 3", "ny = 900"), "beyond the limit"),
        (ORDER.replace("dt = 0.5", "dt = nan"), "dt is nan"),
        (ORDER.replace("\nheight = 40", "\nheight = 80"), "stay above the ground"),
        (ORDER + "format = 2", "has format 2"),
        (ORDER + 'edition = "2"', "has no Mann model"),
        (ORDER + 'scaling = "everywhere"', "would distort"),
        (ORDER + "[mann]\nalpha_epsilon = 0.1", "keep one"),
        (ORDER.replace("sigma = 1.5", 'scaling = "hub"') + "[mann]\nalpha_epsilon = 0.1", "would undo"),
        (ORDER + "[mann]\ngamma = 39", "gamma is 39"),
        (ORDER + "[mann]\nupflow = 8", "move it above"),
        (ORDER.replace('"mann"', '"kaimal"') + "[mann]\ngamma = 3", 'needs model = "mann"'),
        (ORDER + 'measured = "mast.csv"\n' + PEAK, "one or the other"),
        (ORDER + 'measured = "mast.csv"\n', "mast.csv"),
        (ORDER + PEAK + 'shape = "hat"', "unknown gust shape"),
        (ORDER + PEAK * 21, "limit of 20"),
        ('class = "IIB"', "is a project file"),
    ],
)
def test_a_bad_order_is_refused_with_its_cause(cli, text, message):
    Path("box.toml").write_text(text)
    with pytest.raises(InputError, match=message):
        make_box("box.toml")
    assert message in cli("turb box.toml", status=2).err
    assert [path.name for path in Path().iterdir()] == ["box.toml"]
