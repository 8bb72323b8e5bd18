"""Results in the layouts of HAWC2 and Bladed. Channels map (name, unit) or (name, unit, description) to values."""

from pathlib import Path

import numpy as np

RULE = "_" * 120


def beside(stem, suffix):
    path = Path(f"{stem}{suffix}")
    path.parent.mkdir(parents=True, exist_ok=True)
    return path


def described(channels):
    return [(*key, "")[:3] for key in channels]


def write_sel(stem, time, channels, binary=True, number_width=6, with_time=True):
    """HAWC2 12.4 has a ``number_width`` of 7."""
    channels = {**({("Time", "s", "Time"): time} if with_time else {}), **channels}
    values = np.array(list(channels.values()), dtype=float)
    duration = len(time) * (time[1] - time[0])
    lines = [RULE, "  Version ID : a test", "   Time : 12:00:00", "   Date : 01:02.2026", RULE]
    lines += ["  Result file : ./res/run.dat", RULE, "   Scans    Channels    Time [sec]      Format"]
    lines += [f"{len(time):11d}{len(values):7d}{duration:15.3f}       {'BINARY' if binary else 'ASCII'}", ""]
    lines += ["  Channel   Variable Description", ""]
    for number, (name, unit, description) in enumerate(described(channels), start=1):
        lines.append(f"{number:{number_width}d}      {name:31}{unit:11}{description}")
    lines.append(RULE)
    if binary:
        factors = np.abs(values).max(axis=1, keepdims=True) / 32000
        lines += ["Scale factors:", *(f"{factor:13.5E}" for factor in factors[:, 0])]
        data = np.rint(np.nan_to_num(values / np.where(factors, factors, 1))).astype("<i2").tobytes()
    else:
        data = "".join("".join(f"{value:13.5E}" for value in row) + "\n" for row in values.T).encode()
    beside(stem, ".dat").write_bytes(data)
    beside(stem, ".sel").write_text("\n".join(lines) + "\n")
    return beside(stem, ".sel")


def write_gtsdf(stem, time, channels, packed=False, block_steps=25, lateness=0.0):
    """Blocks after the first are stated to begin ``lateness`` s too late."""
    import h5py

    values = np.array(list(channels.values()), dtype=float).T
    firsts = range(0, len(time), block_steps)
    with h5py.File(beside(stem, ".hdf5"), "w") as file:
        file.attrs["type"] = np.bytes_(b"General time series data format")
        file.attrs["no_blocks"] = np.int32(len(firsts))
        for key, labels in zip(("names", "units", "descriptions"), zip(*described(channels), strict=True), strict=True):
            file[f"attribute_{key}"] = np.array([label.encode("latin-1") for label in labels])
        for number, first in enumerate(firsts):
            block = file.create_group(f"block{number:04d}")
            block.attrs["time_start"] = np.array([time[first] + (lateness if number else 0.0)])
            block.attrs["time_step"] = np.array([time[1] - time[0]])
            data = values[first : first + block_steps]
            if packed:
                block["offsets"] = offsets = np.nanmin(data, axis=0)
                block["gains"] = gains = (np.nanmax(data, axis=0) - offsets) / 65534
                counts = np.rint((data - offsets) / np.where(gains, gains, 1))
                data = np.where(np.isnan(data), 65535, counts).astype("<u2")
            block["data"] = data
    return beside(stem, ".hdf5")


def write_group(stem, number, time, channels, form="R*8", label="Loads", stations=None, axis="Time"):
    """``form`` is a FORMAT or "text". With ``stations``, a channel's values have a row for each."""
    values = np.array(list(channels.values()), dtype=float)
    lines = [f"FILE\tother.${number}", f"ACCESS\t{'S' if form == 'text' else 'D'}", "FORM\tF", "RECL\t4"]
    lines += [f"FORMAT\t{form.replace('text', 'R*4')}", "CONTENT\t'POWPROD'", "CONFIG\t'STATIONARY'"]
    lines += [f"NDIMENS\t{values.ndim}", "DIMENS\t" + "\t".join(map(str, values.shape)), f"GENLAB\t'{label}'"]
    lines.append("VARIAB\t" + " ".join(f"'{name}'" for name, _ in channels))
    lines.append("VARUNIT\t" + " ".join(unit for _, unit in channels))
    if stations:
        lines += ["AXISLAB\t'Distance along blade'", "AXIUNIT\t L"]
        if isinstance(stations[0], str):
            lines += ["AXIMETH\t1", "AXITICK\t" + "\n".join(f"'{name}' " for name in stations)]
        else:
            lines += ["AXIMETH\t3", "AXIVAL\t" + " ".join(f"{np.float32(place):.7f}" for place in stations)]
    lines += [f"AXISLAB\t'{axis}'", "AXIUNIT\tT", "AXIMETH\t2", f"MIN \t{time[0]:.7E}"]
    lines += [f"STEP\t{np.float32(time[1] - time[0]):.7E}", "NVARS\t0"]
    if form == "text":
        rows = values.T.reshape(-1, len(channels))
        data = "".join("".join(f"{value:16.7e}" for value in row) + "\n" for row in rows).encode()
    else:
        data = values.T.astype({"R*4": "<f4", "R*8": "<f8", "I*4": "<i4"}[form]).tobytes()
    beside(stem, f".${number}").write_bytes(data)
    beside(stem, f".%{number}").write_text("\n".join(lines) + "\n")
    return beside(stem, f".%{number}")


def change(path, old, new):
    path = Path(path)
    content = path.read_text()
    assert old in content
    path.write_text(content.replace(old, new, 1))
