import codecs

import pytest

from iecwind import InputError, Settings, build_set, read_settings
from tests.support import DATA, POSITIONAL_IPT, needs_data, rows

EXPECTED = Settings(
    wind_class="IB", start=30, hub_height=90, diameter=126, cut_in=3, rated=11.4, cut_out=25,
    case=("EOGR+2.0", "EWSV+04.0", "EWM50"),
)  # fmt: skip
VALUES = {
    "si_unit": "True", "t1": 30, "wtc": 1, "catg": "B", "slope_deg": 0, "iec_edition": 1,
    "hh": 90, "dia": 126, "vin": 3, "vrated": 11.4, "vout": 25,
}  # fmt: skip
KEYED = "".join(f"{key} = {value}  # a remark\n" for key, value in VALUES.items()) + (
    "conditions:\n  - EOGR+2.0\n  - False EOGO\n  - EWSV+04.0 ! a remark\n  - EWM50\n"
)
TABLE = "".join(f"{value}   {key}   - a remark: 1 = on\n" for key, value in VALUES.items()) + (
    "EOG  True  [R+2.0]  - gusts\nECD  False  [+R]\nEDC  None  []  - none\nEWS  True  [V+04.0]\nEWM  True  [50]\n"
)
FORK = POSITIONAL_IPT.replace("category\n", "category\n17.5  intensity\n39  vref\n")
LAYOUTS = {"positional": POSITIONAL_IPT, "fork": FORK, "keyed": KEYED, "table": TABLE}
SAVED_AS = {
    "clean": str.encode,
    "bom": lambda text: text.encode("utf-8-sig"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "utf-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "utf-16-be": lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
    "utf-16 unmarked": lambda text: text.encode("utf-16-le"),
    "cp1252": lambda text: text.replace("remark", "°").replace("title", "Höhe").encode("cp1252"),
    "tabs": lambda text: text.replace("  ", "\t").encode(),
    "lower case": lambda text: text.lower().encode(),
    "upper case": lambda text: text.upper().encode(),
    "blank last lines": lambda text: (text + "\n  \n\n").encode(),
    "blank first lines": lambda text: ("\n\n" + text).encode(),
    "no last newline": lambda text: text.rstrip().encode(),
    "indented": lambda text: text.replace("\n", "\n  ").encode(),
}


@pytest.fixture
def read(tmp_path):
    def read(content):
        path = tmp_path / "IEC.ipt"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_settings(path)

    return read


@pytest.mark.parametrize("save", SAVED_AS.values(), ids=SAVED_AS)
@pytest.mark.parametrize("text", LAYOUTS.values(), ids=LAYOUTS)
def test_every_layout_gives_the_same_set_however_it_was_saved(read, text, save):
    assert build_set(read(save(text))).files == build_set(EXPECTED).files


def test_the_fork_states_class_s(read):
    settings = read(FORK.replace("1      class", "4      class").replace("B      cat", "S      cat"))
    assert (settings.vref, settings.iref) == (39, 0.175)


def test_standard_3_is_the_offshore_exponent(read):
    assert build_set(read(POSITIONAL_IPT.replace("1      standard", "3"))).inputs["shear"] == 0.14


def test_codes_after_a_blank_line_are_kept(read):
    assert read(POSITIONAL_IPT + "\nEWM01   the yearly storm\n").case[-1] == "EWM01"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "is empty"),
        (POSITIONAL_IPT[:95], "ends before line"),
        (POSITIONAL_IPT.replace("11.4", "11,4"), "line 14: the rated speed.*decimal point"),
        (POSITIONAL_IPT.replace("90.0", "NaN"), "line 11: the hub height"),
        (POSITIONAL_IPT.replace("True", "Maybe"), "line 3: the SI flag"),
        (POSITIONAL_IPT.replace("1      class", "4"), "line 6: the class"),
        (POSITIONAL_IPT.replace("1      standard", "2"), "line 9: the standard"),
        (POSITIONAL_IPT.replace("Conditions\n", ""), "line 16: a comment line"),
        (POSITIONAL_IPT.replace("EOGr+2.0", "EOGr +2.0"), "line 17: unknown condition code"),
        (POSITIONAL_IPT.replace("EOGr+2.0", "EOGr+2.5"), "line 17.*limit is 2 m/s"),
        (POSITIONAL_IPT.split("EOG")[0], "no wind condition"),
        (FORK.replace("B      cat", "S      cat").replace("17.5", "0.175"), "percent"),
        (KEYED.replace("vrated", "vrate"), "line 10: unknown key 'vrate'; did you mean 'vrated'"),
        (KEYED + "hub_height = 80\n", "already set on line 7"),
        (KEYED.replace("dia = 126", ""), "dia .* is missing"),
        (TABLE.replace("EWM  True", "EWM  Yes"), "line 16"),
        (b"\x00\x01\x02binary\x00" * 40 + b"\xff", "not a text file"),
        (b"!" * 1_000_001, "limit of 1 MB"),
    ],
    ids=lambda value: value[:30] if len(value) < 70 else "",
)
def test_a_bad_file_is_refused_with_its_line(read, text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)


@needs_data
@pytest.mark.parametrize(
    ("name", "design", "hub_height", "shear", "count"),
    [
        ("nrel-5.01", "IIB", 80, 0.14, 32),
        ("fork-5.02-class-s", "S", 80, 0.14, 32),
        ("pyiecwind-keyed", "IB", 90, 0.2, 38),
        ("pyiecwind-table", "IIB", 150, 0.14, 6),
    ],
)
def test_the_samples_that_the_other_programs_ship(name, design, hub_height, shear, count):
    load_set = build_set(read_settings(DATA / "iecwind" / "samples" / f"{name}.ipt"))
    assert [load_set.inputs[key] for key in ("class", "hub_height", "shear")] == [design, hub_height, shear]
    assert len(load_set.cases) == count


def version_4(**changes):
    values = {
        "condition": "EOG01", "units": "SI", "class": 1, "category": "A", "rated": 12.0, "out": 25.0, "slope": 0.0,
        "start": 8.0, "step": 0.05, "sign": "+", "hub": 40.0, "rotor": 21.0,
    } | changes  # fmt: skip
    return "".join(f"{value}   the {name}: a remark\n" for name, value in values.items()) + "\n\nSome text\nECD  10 s\n"


@pytest.mark.parametrize("save", SAVED_AS.values(), ids=SAVED_AS)
def test_the_twelve_lines_of_version_4_give_the_gust_of_edition_2(read, save):
    files = build_set(read(save(version_4()))).files
    for name, speed in (("EOGR_1Y.wnd", 12), ("EOGO_1Y.wnd", 25)):
        sigma = 0.18 * (15 + 2 * speed) / 3
        table = rows(files[name])
        peak = table[table[:, 7].argmax()]
        assert peak[[0, 1, 7]] == pytest.approx([8 + 10.5 / 2, speed, 0.74 * 4.8 * sigma / 1.1], abs=1e-3)
        assert table[2, 0] == 8.05


@pytest.mark.parametrize(
    ("changes", "codes"),
    [
        ({"condition": "EOG50", "out": 0, "sign": "x"}, "EOGR_50Y"),
        ({"condition": "EDC01", "sign": "-", "rated": -1}, "EDC-O_1Y"),
        ({"condition": "ECD", "sign": '"BOTH"'}, "ECD+R ECD-R"),
        ({"condition": "ECG", "class": 4}, "ECGR"),
        ({"condition": "EWSV", "sign": "-"}, "EWSV+12.0 EWSV+25.0"),
        ({"condition": "EWSH", "sign": "-", "units": "ENGLISH", "rated": 40.5, "out": 82}, "EWSH-40.5 EWSH-82.0"),
    ],
)
def test_the_conditions_of_version_4(read, changes, codes):
    assert [case.code for case in build_set(read(version_4(**changes))).cases] == codes.split()


def test_version_4_in_feet(read):
    settings = read(version_4(units="ENGLISH", rated=32.808, out=65.616, hub=328.08, rotor=164.04))
    assert (settings.rated, settings.cut_out, settings.hub_height, settings.diameter) == (10, 20, 100, 50)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (version_4(condition="EWM50"), "line 1: EWM50 of IECWind 4 is not read"),
        (version_4(condition="ALL"), "line 1: ALL of IECWind 4 is not read"),
        (version_4(condition="EOG10"), "line 1: the condition is 'EOG10'"),
        (version_4(condition="ECD", rated=0), "ECD gives no wind"),
        (version_4(condition="ECD", sign="1"), "line 10: the sign"),
        (version_4(category="C"), "line 4: the category"),
        (version_4().partition("40.0")[0], "ends before the hub height"),
    ],
    ids=lambda value: value if len(value) < 70 else "",
)
def test_a_bad_input_of_version_4(read, text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)
