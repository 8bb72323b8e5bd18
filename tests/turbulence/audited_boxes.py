"""Boxes for the tests of `check`: orders, boxes that are changed after they were made, and a plain Mann box."""

from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from iecwind.cli import main
from iecwind.core.box import Box, BoxGrid
from iecwind.formats.box_files import ENDINGS, open_box, write_box_files
from iecwind.formats.mapped_box import MeanWind
from iecwind.turbulence.audit_mann import lifetime
from iecwind.turbulence.box_audit import audit_box

ORDER = {
    "format": 1, "box_format": "bts", "model": "mann", "edition": "4", "seed": 1, "hub_height": 90, "hub_speed": 12,
    "sigma": 2.0, "scaling": "hub", "shear": 0.2, "upflow": 0, "ny": 15, "nz": 15, "width": 140, "height": 140,
    "dt": 0.2, "length": 660,
}  # fmt: skip


def write_order(path, mann=None, gust=None, **changes):
    """A key whose value is None is left out."""
    values = ORDER | changes
    tables = {"": values, "[[gust]]": gust and {"y": 0, "z": values["hub_height"]} | gust}
    if values["model"] == "mann":
        tables["[mann]"] = {"length_scale": 33.6, "gamma": 3.9} | (mann or {})
    lines = []
    for heading, table in tables.items():
        if table:
            lines += [heading, *(f"{key} = {value!r}" for key, value in table.items() if value is not None)]
    path.write_text("\n".join(lines) + "\n")
    return path.with_suffix(ENDINGS[values["box_format"]])


def make(folder, name="box", **changes):
    """The box that `iecwind turb` makes of an order."""
    order = folder / f"{name}.toml"
    box = write_order(order, **changes)
    try:
        main(["turb", str(order), "--force", "--jobs", "1"])
    except SystemExit as stop:
        if stop.code:
            raise
    return box


@dataclass
class Changed:
    """A box with another's name and header, and velocities [time, point, component] of its own."""

    path: Path
    grid: BoxGrid
    description: str
    values: np.ndarray
    notices: list = field(default_factory=list)

    def series(self, points):
        return self.values[:, points]


def fluctuations(path):
    """[time, z, y, component]."""
    file = open_box(path)
    grid = file.grid
    values = file.series(slice(grid.nz * grid.ny)).reshape(grid.steps, grid.nz, grid.ny, 3)
    return values - values.mean(axis=0)


def holding(path, new):
    """The box at `path` with its own mean wind and `new` fluctuations."""
    file = open_box(path)
    grid = file.grid
    values = file.series(slice(None))
    nodes = values[:, : grid.nz * grid.ny]
    nodes[:] = nodes.mean(axis=0) + new.reshape(nodes.shape)
    return Changed(path, grid, file.description, values)


def written(box, upflow=0.0):
    """A changed box as real files, in place of those that it came from."""
    grid = box.grid
    nodes, tower = np.split(box.values, [grid.nz * grid.ny], axis=1)
    whole = Box(grid, np.ascontiguousarray(nodes).reshape(grid.steps, grid.nz, grid.ny, 3), tower)
    write_box_files(whole, box.path, box.description, MeanWind(ORDER["shear"], upflow))
    return box.path


def at_sigma(values, grid, sigma=2.0):
    """Scaled by one factor, so that the TI at the hub gives nothing away."""
    row, column = grid.hub_node
    return values * (sigma / values[:, row, column, 0].std())


def failures(box):
    return [line.check.split(", worst")[0] for line in audit_box(box, None).lines if line.ok is False]


def plain_mann(grid, seed, sigma=2.0, length=33.6, gamma=3.9):
    """Fluctuations from the root of the tensor at each mode's own wavenumber, with none of the corrections."""
    k1 = 2 * np.pi * np.fft.rfftfreq(grid.steps, grid.dt * grid.hub_speed)[1:-1, None, None]
    k3 = 2 * np.pi * np.fft.fftfreq(2 * grid.nz, grid.dz)[:, None]
    k2 = 2 * np.pi * np.fft.fftfreq(2 * grid.ny, grid.dy)
    h = k1**2 + k2**2
    kk = h + k3**2
    beta = gamma * lifetime(length * np.sqrt(kk))
    k30 = k3 + beta * k1
    kk0 = h + k30**2
    c1 = beta * k1**2 * (h - k3 * k30) / (kk * h)
    c2 = k2 * kk0 * h**-1.5 * np.arctan2(beta * k1 * np.sqrt(h), h + k3 * k30)
    z1 = c1 - c2 * k2 / k1
    z2 = c2 + c1 * k2 / k1
    energy = 0.4395 * sigma**2 * length**5 / (1 + length**2 * kk0) ** (17 / 6) / (4 * np.pi)
    root = np.sqrt(energy * k1[0] * k2[1] * k3[1])
    a, b, c = np.random.default_rng(seed).normal(size=(3, *kk.shape, 2)) @ [1, 1j] / np.sqrt(2)
    u = k2 * z1 * a + (k30 - k1 * z1) * b - k2 * c
    v = (k2 * z2 - k30) * a - k1 * z2 * b + k1 * c
    w = kk0 / kk * (k2 * a - k1 * b)
    planes = np.fft.ifft2(root * np.stack([u, v, w]), norm="forward")[..., : grid.nz, : grid.ny]
    along_x = np.fft.irfft(np.pad(planes, [(0, 0), (1, 1), (0, 0), (0, 0)]), axis=1, norm="forward")
    return np.moveaxis(along_x, 0, -1)[::-1]


def spliced(low, high, grid, k1):
    """The waves of one box below the wavenumber `k1`, and those of another above it."""
    is_low = 2 * np.pi * np.fft.rfftfreq(grid.steps, grid.dt * grid.hub_speed) < k1
    waves = np.where(is_low[:, None, None, None], np.fft.rfft(low, axis=0), np.fft.rfft(high, axis=0))
    return np.fft.irfft(waves, axis=0)
