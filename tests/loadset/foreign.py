"""Wind files as another program might write them, from the standard's equations: class IB, hub 90 m, rotor 126 m."""

from pathlib import Path

import numpy as np

START = 60
# Vg = 3.3 σ1 / (1 + 0.1 D/Λ1) at 25 m/s, with σ1 = 0.14 (0.75 V + 5.6) and Λ1 = 42 m.
GUST = 3.3 * 0.14 * (0.75 * 25 + 5.6) / 1.3


def grid(step, period):
    """A row at time 0, and then a row every step until the event is over."""
    return np.r_[0, START + step * np.arange(np.ceil(period / step - 1e-9) + 1)]


def _steady(times, speed, exponent=0.2):
    table = np.zeros((len(times), 8))
    table[:, 0] = times
    table[:, 1] = speed
    table[:, 5] = exponent
    return table


def eog(times=None):
    """EOGO."""
    table = _steady(grid(0.1, 10.5) if times is None else times, 25)
    phase = np.pi * np.clip(table[:, 0] - START, 0, 10.5) / 10.5
    table[:, 7] = -0.37 * GUST * np.sin(3 * phase) * (1 - np.cos(2 * phase))
    return table


def ecd(times=None, sign=1):
    """ECD+R or ECD-R."""
    table = _steady(grid(0.1, 10) if times is None else times, 11.4)
    ramp = 0.5 * (1 - np.cos(np.pi * np.clip(table[:, 0] - START, 0, 10) / 10))
    table[:, 2] = sign * 720 / 11.4 * ramp
    table[:, 7] = 15 * ramp
    return table


def ewm(times=(0,)):
    """EWM50."""
    return _steady(times, 70, 0.11)


def write(name, table, style="%.3f", **options):
    path = Path("wind", name)
    path.parent.mkdir(exist_ok=True)
    np.savetxt(path, table, fmt=style, header="Made elsewhere", comments="! ", **options)
    return path
