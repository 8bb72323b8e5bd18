"""Fatigue DLCs that share the speeds between them."""

from pathlib import Path

import pytest

from tests.loads.cosines import lifetime_del, pick, rayleigh

AMPLITUDES = {"a": 1, "b": 3, "c": 5}


@pytest.fixture
def two_rows(make, loads):
    def two_rows(state, **speeds):
        rows = [
            f'[[user_case]]\nname = "{name}"\nmodel = "NTM"\nspeeds = {values}\nseeds = 2\n'
            f'analysis = "fatigue"\nstate = "{state}"\n'
            for name, values in speeds.items()
        ]
        Path("rows.toml").write_text("".join(rows))
        make(f"rows.toml --dlc {','.join(speeds)}", lambda case: AMPLITUDES[case["dlc"]])
        return loads()

    return two_rows


@pytest.mark.parametrize(
    ("state", "speeds", "counted", "note"),
    [
        ("operating", {"a": [8], "b": [16]}, [(7, 9, 1), (15, 17, 3)], None),
        ("operating", {"a": [8], "b": [10]}, [(7, 9, 1), (9, 11, 3)], None),
        ("operating", {"a": [8], "b": [9]}, [(7, 9, 1), (9, 10, 3)], "b counts only from 9 to 10 m/s"),
        (
            "operating",
            {"a": [10], "b": [8, 10, 12]},
            [(9, 11, 1), (7, 9, 3), (11, 13, 3)],
            "from 9 to 11 m/s it stands for the same time as DLC a.",
        ),
        (
            "operating",
            {"a": [8], "b": [10], "c": [9]},
            [(7, 9, 1), (9, 11, 3)],
            "c is left out of the lifetime DELs: it stands for the same time as DLC a, b.",
        ),
        ("parked", {"a": [26], "b": [28]}, [(25, 27, 1), (27, 29, 3)], None),
        ("parked", {"a": [25], "b": [26]}, [(25, 26, 1), (26, 27, 3)], "b counts only from 26 to 27 m/s"),
        ("parked", {"a": [8], "b": [8, 10], "c": [26]}, [(25, 27, 5)], None),
    ],
)
def test_each_speed_counts_once(two_rows, state, speeds, counted, note):
    result = two_rows(state, **speeds)
    runs = [(rayleigh(low, high), amplitude) for low, high, amplitude in counted]
    assert result["coverage"] == pytest.approx(sum(share for share, _ in runs))
    for slope in (4, 10):
        assert pick(result)[f"del_m{slope}"] == pytest.approx(lifetime_del(runs, slope))
    overlaps = [text for text in result["notes"] if "the same time" in text]
    assert [note in text for text in overlaps] == ([True] if note else [])
