"""The OpenFAST outputs that pCrunch ships, against pCrunch, rainflow, weio and NREL's reader."""

from pathlib import Path

import numpy as np
import pytest
import rainflow
from openfast_io.FAST_output_reader import FASTOutputFile as NrelReader
from weio.fast_output_file import FASTOutputFile as WeioReader

from iecwind import read_output
from tests.loads.outputs import csv_rows
from tests.support import needs_package

pytestmark = needs_package("pCrunch")

# The NREL 5 MW on the OC3 spar, for ten minutes of turbulent wind.
RUN = "Test1.outb"
SECONDS = 600
CHANNELS = ["RootMyc1", "RootMxc1", "TwrBsMyt"]


@pytest.fixture(scope="module")
def pcrunch():
    import pCrunch

    return pCrunch


@pytest.fixture(scope="module")
def data(pcrunch):
    return Path(pcrunch.__file__).parent / "test" / "data"


@pytest.fixture(scope="module")
def their_run(pcrunch, data):
    return pcrunch.read(str(data / RUN))


@pytest.fixture
def our_rows(cli, data):
    return {row["channel"]: row for row in csv_rows(cli("loads --format csv", data / RUN).out)}


@pytest.mark.parametrize(
    ("name", "peer"),
    [
        ("AOC_WSt.out", WeioReader),
        # weio 2.0 fails on format 3.
        ("AOC_WSt.outb", NrelReader),
        ("DLC2.3_1.out", WeioReader),
        (RUN, WeioReader),
        ("DLC1p1/DLC1.1_0_NREL5MW_OC3_spar_0.outb", WeioReader),
    ],
)
def test_real_outputs_agree_with_a_peer(data, name, peer):
    ours = read_output(data / name)
    theirs = peer(str(data / name))
    table = np.asarray(theirs.data)
    names = theirs.info["attribute_names"] if peer is NrelReader else [c.split("_[")[0] for c in theirs.toDataFrame()]
    assert [name.partition("#")[0] for name in ours.names] == list(names)[1:]
    np.testing.assert_allclose(ours.time, table[:, 0], atol=1e-9)
    assert (np.abs(ours.values.T - table[:, 1:]) <= 1e-6 * np.abs(table[:, 1:]).max(axis=0)).all()


def unbinned_del(series, slope):
    damage = sum(count * size**slope for size, count in rainflow.count_cycles(series))
    return (damage / SECONDS) ** (1 / slope)


def test_statistics_and_dels_of_a_real_run(our_rows, their_run):
    for name in CHANNELS:
        index = their_run.chan_idx(name)
        expected = {
            "mean": their_run.means[index],
            "std": their_run.stddevs[index],
            "min": their_run.minima[index],
            "max": their_run.maxima[index],
            "del_m4": unbinned_del(their_run[name], 4),
            "del_m10": unbinned_del(their_run[name], 10),
        }
        found = {key: float(our_rows[name][key]) for key in expected}
        assert found == pytest.approx(expected, rel=1e-6), name


def test_pcrunchs_own_dels_are_a_little_higher(pcrunch, our_rows, their_run):
    """It bins the ranges, and closes half cycles into full ones."""
    for name in CHANNELS:
        for slope in (4, 10):
            theirs = pcrunch.FatigueParams(slope=slope).compute_del(their_run[name], SECONDS)
            ours = float(our_rows[name][f"del_m{slope}"])
            assert 1 <= theirs / ours <= 1.028, (name, slope)
