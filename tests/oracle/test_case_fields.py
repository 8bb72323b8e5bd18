"""Yaw angles and fatigue weights."""

from math import exp, pi

import pytest

from iecwind.oracle import check
from tests.oracle.build import edit_manifest, write_set


def columns(path):
    return {finding.column for finding in check(path).findings}


@pytest.mark.parametrize(
    ("yaw", "direction", "right", "wrong"),
    [(8, 0, 8, -8), (8, 20, -12, 28), (-180, 0, 180, -180), (170, -20, -170, 190)],
)
@pytest.mark.parametrize("key", ["nac_yaw", "yaw_neut"])
def test_yaw(tmp_path, key, yaw, direction, right, wrong):
    write_set(tmp_path, {"NWP7": 7}, {"direction": direction})
    edit_manifest(tmp_path, lambda m: m["cases"][0].update(yaw=yaw, nac_yaw=right, yaw_neut=right))
    assert columns(tmp_path) == set()
    edit_manifest(tmp_path, lambda m: m["cases"][0].update({key: wrong}))
    assert columns(tmp_path) == {key}


def rayleigh(speed):
    return exp(-pi / 4 * (speed / 8.5) ** 2)


def weigh(folder, exceeded=rayleigh, bins=((6, 8), (8, 10)), **changes):
    """Two DLCs, each with two cases at 7 m/s and two at 9."""

    def edit(manifest):
        manifest["cases"] = [
            {**case, "dlc": dlc, "analysis": analysis, "bin_low": low, "bin_high": high}
            | {"id": f"DLC{dlc}_{case['code']}_Y{yaw:+}", "yaw": yaw, "weight": (exceeded(low) - exceeded(high)) / 2}
            for dlc, analysis in (("1.2", "fatigue"), ("1.1", "both"))
            for case, (low, high) in zip(manifest["cases"], bins, strict=True)
            for yaw in (-8, 8)
        ]

    edit_manifest(write_set(folder, {"NWP7": 7, "NWP9": 9}, changes), edit)
    return folder


def test_distribution(tmp_path):
    assert columns(weigh(tmp_path)) == set()
    assert columns(weigh(tmp_path, lambda speed: exp(-((speed / 9) ** 1.7)), weibull=[9, 1.7])) == set()
    assert columns(weigh(tmp_path, weibull=[9, 1.7])) == {"weight"}


@pytest.mark.parametrize(("bins", "key"), [(((6, 8.5), (8, 10)), "bin_low"), (((4, 6), (8, 10)), "wind_speed")])
def test_wrong_bins(tmp_path, bins, key):
    assert columns(weigh(tmp_path, bins=bins)) == {key}


@pytest.mark.parametrize(
    ("fields", "expected"),
    [
        ({"weight": 0.5 * (rayleigh(6) - rayleigh(8)) + 2e-6}, {"weight"}),
        ({"weight": None}, {"weight"}),
        ({"analysis": "ultimate"}, {"weight"}),
        ({"bin_high": 7.5}, {"bin_high"}),
        ({"bin_low": None}, {"bin_low", "weight"}),
    ],
)
def test_wrong_weight(tmp_path, fields, expected):
    edit_manifest(weigh(tmp_path), lambda m: m["cases"][1].update(fields))
    assert columns(tmp_path) == expected


@pytest.mark.parametrize("shares", [(0.25, 0.75), (1, None)])
def test_unequal_shares_with_the_right_sum(tmp_path, shares):
    def edit(manifest):
        for case, share in zip(manifest["cases"], shares, strict=False):
            case["weight"] = share and share * (rayleigh(6) - rayleigh(8))

    edit_manifest(weigh(tmp_path), edit)
    assert columns(tmp_path) == {"weight"}
