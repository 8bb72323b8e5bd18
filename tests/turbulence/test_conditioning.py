from dataclasses import replace

import numpy as np
import pytest

from iecwind import InputError, read_bts
from iecwind.core.box import BoxSpec, MannParameters
from iecwind.core.constraints import Channel, Gust, MeasuredWind
from iecwind.turbulence import conditioning
from iecwind.turbulence.placement import place
from iecwind.turbulence.synthesis import synthesise, write_box

KAIMAL = BoxSpec(
    seed=1, ny=9, nz=5, width=80, height=40, hub_height=70, dt=0.25, length=64, hub_speed=10, shear=0.2, sigma=1.5
)
MANN = replace(KAIMAL, model="mann", mann=MannParameters(33.6, 3.9))
both = pytest.mark.parametrize("spec", [KAIMAL, MANN], ids=["kaimal", "mann"])
TIME = 0.25 * np.arange(256)
# Three components at the hub, u beside it and u above it; and their rows, columns and components in a box.
CHANNELS = (Channel(0, 0, 70), Channel(1, 0, 70), Channel(2, 0, 70), Channel(0, -10, 70), Channel(0, 0, 90))
NODES = ([2, 2, 2, 2, 4], [4, 4, 4, 3, 4], [0, 1, 2, 0, 0])


def at_nodes(box):
    return box.velocity[:, *NODES].T


def through(spec, values, kept=slice(None)):
    return replace(spec, measured=MeasuredWind(TIME[kept], CHANNELS, values[:, kept]))


def gust(shape, size, duration, time=30.0, y=0.0, z=70.0):
    return Gust(shape=shape, size=size, time=time, duration=duration, y=y, z=z)


def record(kind):
    """A wind that follows no model."""
    generator = np.random.default_rng(1)
    values = np.array([[10.3], [0.2], [-0.1], [9.8], [11]]) + generator.normal(size=(5, 256)) + np.sin(TIME / 3)
    if kind == "slow":
        values[:, np.arange(256) % 7 > 0] = np.nan
    elif kind == "gaps":
        values[generator.random(values.shape) < 0.4] = np.nan
        values[0, :90] = values[3, 60:200] = np.nan
    return values


@both
@pytest.mark.parametrize("kind", ["whole", "slow", "gaps"])
def test_the_file_meets_the_series_to_its_resolution(tmp_path, spec, kind):
    values = record(kind)
    write_box(through(spec, values), tmp_path / "a.bts", "a test")
    assert np.nanmax(np.abs(at_nodes(read_bts(tmp_path / "a.bts")) - values)) < 3e-4


@both
def test_the_series_are_along_the_flow_and_may_be_on_the_tower(spec):
    values = record("whole")[:3]
    channels = tuple(Channel(component, 0, 40) for component in range(3))
    box = synthesise(replace(spec, upflow=8, measured=MeasuredWind(TIME, channels, values)))
    cos, sin = np.cos(np.radians(8)), np.sin(np.radians(8))
    u, v, w = values
    assert pytest.approx(np.array([cos * u - sin * w, v, sin * u + cos * w]), abs=1e-4) == box.tower[:, 1].T


def test_a_change_of_the_series_spreads_by_the_standards_coherence():
    free = synthesise(KAIMAL).velocity
    wave = np.cos(2 * np.pi * 3 / 64 * TIME)
    measured = MeasuredWind(TIME, CHANNELS[:1], (free[:, 2, 4, 0] + wave)[None])
    change = synthesise(replace(KAIMAL, measured=measured)).velocity - free
    distance = np.hypot(*np.meshgrid(np.arange(-40, 41, 10), np.arange(-20, 21, 10)))
    coherence = np.exp(-12 * distance * np.hypot(3 / 64 / 10, 0.12 / (8.1 * 42)))
    assert change[..., 0] == pytest.approx(wave[:, None, None] * coherence, abs=1e-4)
    assert change[..., 1:] == pytest.approx(0, abs=1e-4)


@both
@pytest.mark.parametrize("kept", [slice(None), slice(40, None, 4)], ids=["whole", "slow-and-late"])
def test_series_of_the_model_leave_its_statistics_everywhere(spec, kept):
    """Boxes that pass through the series of other boxes must be like any boxes of the model."""
    others = [synthesise(replace(spec, seed=1000 + seed)) for seed in range(150)]
    made = [synthesise(through(replace(spec, seed=seed), at_nodes(other), kept)) for seed, other in enumerate(others)]
    free, met = (np.fft.rfft([box.velocity for box in boxes], axis=1)[:, 1:-1] for boxes in (others, made))
    free, met = (values / np.sqrt((np.abs(free) ** 2).mean(axis=(0, 2, 3), keepdims=True)) for values in (free, met))
    for band in (slice(0, 8), slice(8, 30), slice(30, None)):
        power = (np.abs(met[:, band]) ** 2).mean(axis=(0, 1))
        assert power == pytest.approx(np.ones_like(power), abs=0.13)
        assert power.mean(axis=(0, 1)) == pytest.approx([1, 1, 1], abs=0.04)
        # The hub with every node, phase included.
        found, expected = ((each[:, band] * each[:, band, 2:3, 4:5].conj()).mean(axis=(0, 1)) for each in (met, free))
        assert np.abs(found - expected).max() < 0.13


@both
def test_far_from_the_series_the_box_is_that_of_its_seed(spec):
    wide = replace(spec, ny=81, width=800)
    values = at_nodes(synthesise(replace(spec, seed=7)))
    free = synthesise(wide).velocity
    change = (synthesise(through(wide, values)).velocity - free).std(axis=0) / free.std(axis=0)
    assert change[:, [0, -1]].max() < 0.2
    assert change[2, 40].min() > 0.7


@both
def test_an_eog_has_the_standards_shape_and_leaves_the_means(spec):
    gusts = (gust("eog", 6, 10.5, time=15.25), gust("eog", -4, 10.5, time=45.25))
    box = synthesise(replace(spec, gusts=gusts, scaling="hub")).velocity
    tau = 0.25 * np.arange(43)
    shape = -0.37 * np.sin(3 * np.pi * tau / 10.5) * (1 - np.cos(2 * np.pi * tau / 10.5))
    assert box[40:83, 2, 4, 0] == pytest.approx(10 + 6 * shape, abs=1e-4)
    assert box[160:203, 2, 4, 0] == pytest.approx(10 - 4 * shape, abs=1e-4)
    assert box.mean(axis=0) == pytest.approx(synthesise(spec).velocity.mean(axis=0), abs=1e-4)


@both
@pytest.mark.parametrize("duration", [0, 3])
def test_a_peak_has_its_height_and_no_slope(spec, duration):
    gusts = (gust("peak", 7, duration, y=20, z=80), gust("peak", 5, duration, time=50))
    box = synthesise(replace(spec, gusts=gusts)).velocity
    for series, time, expected in ((box[:, 3, 6, 0], 30, 10 * (8 / 7) ** 0.2 + 7), (box[:, 2, 4, 0], 50, 15)):
        fine = 250 * np.fft.irfft(np.fft.rfft(series.astype(float)), 64_000)
        half = 500 * duration
        before, at, after = (fine[at - half : at + half + 1].mean() for at in 1000 * time + np.array([-1, 0, 1]))
        assert at == pytest.approx(expected, abs=2e-3)
        assert (after - before) / 0.002 == pytest.approx(0, abs=5e-3)


def test_a_peak_spreads_as_the_correlation_of_the_model():
    free = synthesise(KAIMAL).velocity[..., 0]
    low, high = (synthesise(replace(KAIMAL, gusts=(gust("peak", size, 0),))).velocity[..., 0] for size in (4, 5))
    frequency = np.arange(1, 128) / 64
    spectrum = (1 + 6 * frequency * 34.02) ** (-5 / 3)
    coherence = np.exp(-12 * 20 * np.hypot(frequency / 10, 0.12 / 340.2))
    expected = np.cos(2 * np.pi * np.outer(TIME - 30, frequency)) @ (spectrum * coherence) / spectrum.sum()
    assert (high - low)[:, 2, 6] == pytest.approx(expected, abs=1e-4)
    assert not np.allclose(low, free, atol=0.1)


def test_a_point_off_the_grid_and_samples_off_the_steps_are_moved_with_a_notice():
    measured = MeasuredWind(np.array([0.0, 1.1, 2.4]), (Channel(0, 3, 74),), np.array([[9.0, 10, 11]]))
    spec = replace(KAIMAL, measured=measured)
    assert synthesise(spec).velocity[[0, 4, 10], 2, 4, 0] == pytest.approx([9, 10, 11], abs=1e-4)
    assert place(spec).notices == [
        "The measured wind at y = 3, z = 74 m is moved 5 m, to the node at 70 m.",
        "The measured samples are moved to the nearest steps of 0.25 s, by up to 0.1 s.",
    ]


def test_of_faster_samples_each_step_takes_the_nearest():
    time = np.arange(640) / 10
    spec = replace(KAIMAL, measured=MeasuredWind(time, CHANNELS[:1], 10 + np.sin(time)[None]))
    assert synthesise(spec).velocity[::2, 2, 4, 0] == pytest.approx(10 + np.sin(time[::5]), abs=1e-4)


def lone(*channels, time=(0.0, 1.0), mean=10.0):
    return {"measured": MeasuredWind(np.array(time), channels, np.full((len(channels), 2), mean))}


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        (lone(Channel(0, 0, 100)), "at 100 m is outside the grid"),
        (lone(Channel(0, 0, 69), Channel(0, 0, 71)), "fall on one node"),
        (lone(Channel(0, 0, 70), time=(0, 70)), "make the box longer"),
        (lone(Channel(0, 0, 70), mean=0.0), "u must be along the mean wind and include it"),
        ({"gusts": (gust("eog", 5, 10.5, time=3),)}, "lasts from -2.25 to 8.25 s"),
        ({"gusts": (gust("eog", 5, 1),)}, "needs 8 time steps"),
        ({"gusts": (gust("eog", 5, 10.5), gust("eog", 5, 10.5, time=38))}, "overlap"),
        ({"gusts": (gust("eog", 5, 10.5), gust("peak", 5, 0, time=50))}, "one shape"),
        ({"gusts": (gust("peak", 5, 63, time=31.5),)}, "more than a quarter"),
    ],
)
def test_constraints_that_a_box_cannot_hold_are_refused(changes, message):
    with pytest.raises(InputError, match=message):
        place(replace(KAIMAL, **changes))


def test_too_many_covariances_are_refused(monkeypatch):
    monkeypatch.setattr(conditioning, "MAX_COVARIANCES", 100)
    with pytest.raises(InputError, match="pass the limit"):
        synthesise(through(KAIMAL, record("whole")))
