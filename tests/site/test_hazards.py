import json

import pytest

from iecwind.core.errors import InputError
from iecwind.site.hazards import MapValues, hazards


def result(key, **values):
    return json.loads(json.dumps(hazards(MapValues(**values))))[key]


def test_nothing_given():
    assert hazards(MapValues()) == {"icing": None, "hurricane": None, "seismic": None}


@pytest.mark.parametrize(
    ("percent", "ice_class"), [(0, 1), (0.49, 1), (0.5, 2), (2.9, 2), (3, 3), (5, 4), (10, 4), (10.1, 5)]
)
def test_ice_class(percent, ice_class):
    assert result("icing", icing_percent=percent)["ice_class"] == ice_class


def test_ice_class_brings_its_row_and_thickness_stands_alone():
    icing = result("icing", icing_percent=4)
    assert (icing["instrumental_icing_percent"], icing["energy_loss_percent"]) == ("6 to 15", "3 to 12")
    icing = result("icing", ice_thickness=19)
    assert (icing["ice_thickness"], icing["ice_class"]) == (19, None)


@pytest.mark.parametrize(
    ("region", "speed", "prone"),
    [
        ("coast", 45, False),
        ("coast", 51.41, False),
        ("coast", 51.5, True),
        ("none", 70, False),
        ("island", 40, True),
        ("island", None, True),
    ],
)
def test_hurricane_prone_above_115_mph(region, speed, prone):
    assert result("hurricane", hurricane_region=region, basic_wind_speed=speed)["hurricane_prone"] is prone


def test_site_coefficients_are_interpolated():
    seismic = result("seismic", ss=0.6, s1=0.25)
    # Fa = 1.4 - 0.2 * 0.1 / 0.25, and Fv is halfway from 2.0 to 1.8.
    expected = {"fa": 1.32, "fv": 1.9, "sms": 0.792, "sm1": 0.475, "sds": 0.528, "sd1": 0.95 / 3}
    assert {name: seismic[name] for name in expected} == pytest.approx(expected)


@pytest.mark.parametrize(
    ("soil", "ss", "s1", "fa", "fv"),
    [("A", 1, 0.3, 0.8, 0.8), ("C", 0.75, 0.4, 1.1, 1.4), ("E", 0.1, 0.05, 2.5, 3.5), ("E", 2, 0.7, 0.9, 2.4)],
)
def test_site_coefficients_by_soil(soil, ss, s1, fa, fv):
    seismic = result("seismic", ss=ss, s1=s1, soil_class=soil)
    assert (seismic["fa"], seismic["fv"]) == (fa, fv)


# On soil B, SDS and SD1 are two thirds of Ss and S1.
@pytest.mark.parametrize(
    ("ss", "s1", "risk", "letters"),
    [
        (0.25, 0.1, "II", "AAA"),
        (0.3, 0.06, "II", "BAB"),
        (0.3, 0.06, "IV", "CAC"),
        (0.15, 0.21, "III", "ACC"),
        (0.15, 0.21, "IV", "ADD"),
        (0.495, 0.3, "I", "CDD"),
        (0.75, 0.12, "II", "DBD"),
        (2, 0.74, "II", "DDD"),
        (2, 0.75, "III", "DDE"),
        (2, 0.75, "IV", "DDF"),
    ],
)
def test_design_category(ss, s1, risk, letters):
    seismic = result("seismic", ss=ss, s1=s1, soil_class="B", risk_category=risk)
    assert seismic["category_short_period"] + seismic["category_one_second"] + seismic["design_category"] == letters


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"icing_percent": 101}, "--icing-percent is 101"),
        ({"ice_thickness": float("nan")}, "--ice-thickness is nan"),
        ({"basic_wind_speed": 115, "hurricane_region": "coast"}, "--basic-wind-speed is 115.*mph"),
        ({"basic_wind_speed": 50}, "needs --hurricane-region"),
        ({"hurricane_region": "coast"}, "needs --basic-wind-speed"),
        ({"hurricane_region": "gulf"}, "unknown --hurricane-region"),
        ({"ss": 0.2}, "--ss needs --s1"),
        ({"s1": 0}, "--s1 needs --ss"),
        ({"ss": 15, "s1": 0.06}, "--ss is 15"),
        ({"ss": 1, "s1": 0.4, "soil_class": "F"}, "--soil-class F.*site response"),
        ({"ss": 1, "s1": 0.4, "risk_category": "2"}, "unknown --risk-category"),
        ({"soil_class": "C"}, "--soil-class needs --ss"),
        ({"risk_category": "IV"}, "--risk-category needs --ss"),
    ],
)
def test_bad_values_name_their_flag(values, message):
    with pytest.raises(InputError, match=message):
        MapValues(**values)
