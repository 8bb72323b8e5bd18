import numpy as np
import pytest

from iecwind.core.errors import InputError
from iecwind.formats.wasp_tab import format_tab, read_tab

COUNTS = np.array([[1.0, 3.0], [0.0, 0.0], [8.0, 4.0]])
EDGES = np.array([0, 5, 12.5])


def test_the_lines_of_a_tab():
    text = format_tab(COUNTS, EDGES, 80, "Mast 1", latitude=55.5, longitude=-8.25)
    title, *lines = text.splitlines()
    assert title == "Mast 1"
    rows = [[float(word) for word in line.split()] for line in lines]
    assert rows == [[55.5, -8.25, 80], [3, 1, 0], [25, 0, 75], [5, 250, 0, 666.6667], [12.5, 750, 0, 333.3333]]


def test_a_round_trip_keeps_bins_that_start_above_zero(tmp_path):
    (tmp_path / "a.tab").write_text(format_tab(COUNTS, EDGES + 1, 80, "", offset=15))
    tab = read_tab(tmp_path / "a.tab")
    assert (tab.height, tab.offset, list(tab.edges)) == (80, 15, [0, 1, 6, 13.5])
    assert tab.shares == pytest.approx(np.c_[[0, 0, 0], COUNTS / 16], abs=1e-7)


@pytest.mark.parametrize(
    ("title", "line"),
    [("a\r\n1 2 3\u2028b\x1a", "a 1 2 3 b"), ("=1+1", "'=1+1"), ("Høvsøre é {0} 風", "Hoevsoere e {0} ?")],
)
def test_a_title_stays_one_line_of_text(title, line):
    assert format_tab(COUNTS, EDGES, 80, title).splitlines()[:2] == [line, "0 0 80"]


@pytest.mark.parametrize(
    "change",
    [{"counts": -COUNTS}, {"counts": 0 * COUNTS}, {"counts": COUNTS.T}, {"edges": EDGES[::-1]}, {"latitude": 55}],
)
def test_what_no_tab_can_hold_is_refused(change):
    with pytest.raises(InputError):
        format_tab(**{"counts": COUNTS, "edges": EDGES, "height": 80, "title": "a"} | change)
