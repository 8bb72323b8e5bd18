"""What users stored with a release opens whole in this one."""

import json
import shutil
from pathlib import Path

import pytest

from iecwind import open_box
from tests.support import ROOT, contents, manifest


@pytest.fixture(params=sorted((ROOT / "golden" / "stored").iterdir()), ids=lambda folder: folder.name)
def stored(request, cli, tmp_path):
    shutil.copytree(request.param, tmp_path, dirs_exist_ok=True)


def test_a_project_file_gives_its_set_and_the_old_set_is_read(cli, stored):
    old, files = manifest("wind"), contents("wind")
    for line in ("check wind", "turb wind --dry-run", "plot wind -o page.html", "gen"):
        cli(line)
    new = manifest("wind")
    assert old["inputs"].items() <= new["inputs"].items()
    assert all(before.items() <= after.items() for before, after in zip(old["cases"], new["cases"], strict=True))
    assert all(Path("wind", name).read_bytes() == files[name] for name in old["files"] if name != "cases.csv")


def test_a_site_gives_its_values_to_gen_and_farm(cli, stored):
    site = json.loads(Path("site.json").read_text())
    cli("gen --site site.json --dlc 1.2 --speeds 3 --seeds 1 -o new")
    inputs, (case,) = manifest("new")["inputs"], manifest("new")["cases"]
    wanted = [site[key] for key in ("v50", "long_term_mean", "shear", "hub_height")]
    assert [inputs[key] for key in ("vref", "vave", "shear", "hub_height")] == pytest.approx(wanted, abs=0.005)
    assert case["sigma"] == site["turbulence"]["sigma_rep"][0]
    line = "farm --climate site.json --diameter 90 --hub-height 80 --format json --layout"
    farm = json.loads(cli(line, ROOT / "examples" / "layout.csv").out)
    assert farm["turbines"][0]["speed_mean"] == pytest.approx(site["long_term_mean"], abs=0.01)


@pytest.mark.parametrize(
    ("name", "line"),
    [("iecwind.toml", "gen"), ("wind/manifest.json", "turb wind"), ("site.json", "gen --site site.json")],
)
def test_a_newer_format_is_refused(cli, stored, name, line):
    text = Path(name).read_text()
    Path(name).write_text(text.replace("format = 1", "format = 99").replace('"format": 1', '"format": 99'))
    assert "99" in cli(line, status=2).err


@pytest.mark.parametrize("name", ["kaimal.bts", "mann.bts", "measured.hawc2", "gust.wnd"])
@pytest.mark.parametrize("folder", sorted((ROOT / "golden" / "stored-boxes").iterdir()), ids=lambda folder: folder.name)
def test_a_stored_box_is_current_and_its_seed_gives_it_again(cli, tmp_path, folder, name):
    shutil.copytree(folder, tmp_path, dirs_exist_ok=True)
    order = Path(name).with_suffix(".toml")
    assert "Made 0 boxes" in cli("turb", order).out
    cli("check", name)
    cli("turb --force", order)
    again, stored = (open_box(place / name).series(slice(None)) for place in (tmp_path, folder))
    assert again == pytest.approx(stored, abs=0.002)
