import csv
import json
import re
from pathlib import Path

import pytest

from iecwind.files.csv_output import format_csv
from iecwind.formats.wnd import read_wnd
from iecwind.report.figures import new_figure, plain_log_ticks
from iecwind.report.wind_plot import wind_figure
from tests.support import RECORDED, manifest


@pytest.mark.parametrize(("name", "start"), [("a.png", b"\x89PNG"), ("a.svg", b"<?xml"), ("a.PDF", b"%PDF")])
def test_a_file_of_another_program_is_plotted(cli, name, start):
    Path("$old$^.wnd").write_bytes((RECORDED / "iecwind-nrel5mw-IB" / "EOGR.rows").read_bytes())
    assert "Assumed" in cli(f"plot $old$^.wnd -o {name}").err
    assert Path(name).read_bytes().startswith(start)


@pytest.mark.parametrize(("code", "fast", "slow"), [("EWSV+12", "top", "bottom"), ("EWSH+12", "left", "right")])
def test_the_blade_tips_differ_by_twice_the_ews_amplitude(cli, code, fast, slow):
    cli(f"gen --class IB --case {code} --shear 0")
    tips = wind_figure(read_wnd(Path(f"wind/{code}.wnd"))[0], 90, 126, "").axes[3].lines
    speeds = {line.get_label().split()[0]: line.get_ydata() for line in tips}
    assert (speeds[fast] - speeds[slow]).max() == pytest.approx(2 * 5.9433, abs=0.01)


def test_feet_and_a_ninth_column_are_read_into_si(tmp_path):
    path = tmp_path / "a.wnd"
    path.write_text("! (sec) (ft/s)\n# remark\n0, 32.808, 350, 0, 0, 0.2, 0, 0, 8\n1, 32.808, 10, 0, 0, 0.2, 0, 0, 8\n")
    wind, _ = read_wnd(path)
    assert (wind.speed[0], wind.vertical_speed[0], *wind.direction) == pytest.approx((9.903, 1.392, 350, 370), abs=1e-3)


def test_the_page_holds_every_case_and_transient_and_needs_no_other_file(cli):
    cli("gen --class IIB --dlc 1.2,1.4,2.3,6.1 --seeds 1")
    cli("plot wind")
    page = Path("wind/report.html").read_text(encoding="utf-8")
    assert all(f"<td>{case['id']}</td>" in page for case in manifest("wind")["cases"])
    assert page.count("<img") == 1 + 6 + 3
    assert {link[0] for link in re.findall(r'(?:src|href)="(data:|.)', page)} == {"d", "#"}


def test_users_text_stays_text_in_the_page(cli):
    cli("gen --class IIB --case EOGR -o a&b")
    data = manifest("a&b")
    data["inputs"]["<i>"] = data["cases"][0]["id"] = data["cases"][0]["dlc"] = "<script>alert(1)"
    Path("a&b/manifest.json").write_text(json.dumps(data))
    cli("plot a&b")
    page = Path("a&b/report.html").read_text(encoding="utf-8")
    assert not re.search("<script|<i>|a&b", page)
    assert "&lt;script&gt;" in page


def test_users_text_cannot_become_a_formula():
    text = format_csv([{"=a": "=1+1", "b": "@x", "c": " -2+3", "d": -2.0}])
    assert text == "'=a,b,c,d\n'=1+1,'@x,' -2+3,-2\n"


def test_the_ti_command_gives_the_standards_curves(cli):
    table = list(csv.DictReader(cli("ti --class IB --format csv --plot ti.svg").out.splitlines()))
    by_speed = {row["wind_speed"]: row for row in table}
    assert float(by_speed["15"]["sigma_ntm"]) == 2.359
    assert float(by_speed["12"]["ti_etm"]) == pytest.approx(3.1226 / 12, abs=1e-5)
    assert "edition 4" in Path("ti.svg").read_text(encoding="utf-8")
    (small,) = json.loads(cli("ti --class III --edition 61400-2 --speeds 7.5 --format json").out)
    assert (small["ti_ntm"], small["edition"], "ti_etm" in small) == (0.24, "61400-2", False)


@pytest.mark.parametrize(("low", "high"), [(2.1, 2.3), (1.5, 9), (6, 40), (0.5, 500)])
def test_a_logarithmic_axis_of_any_span_has_labels(low, high):
    figure, (panel,) = new_figure(1, 1, (4, 3))
    panel.loglog([1, 2], [low, high])
    plain_log_ticks(panel.yaxis)
    figure.draw_without_rendering()
    bottom, top = panel.get_ylim()
    labels = [label for label in panel.get_yticklabels(which="both") if bottom <= label.get_position()[1] <= top]
    assert 2 <= len({float(label.get_text()) for label in labels if label.get_text()}) <= 9
