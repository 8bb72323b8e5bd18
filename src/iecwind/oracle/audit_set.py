"""Audit of a set against its manifest."""

import hashlib
from collections.abc import Iterator

from .audit_bladed import audit_bladed
from .audit_box_order import Table, audit_box_order, read_box_order
from .audit_cases import Use, audit_cases
from .audit_hawc2 import audit_hawc2
from .audit_inflow import audit_box_inflow, audit_inflow
from .audit_measured import audit_record, read_record
from .audit_series import audit_series
from .audit_sweeps import audit_sweeps
from .audit_turbsim import audit_turbsim, stream
from .audit_weights import audit_weights
from .audit_wind import audit_header, audit_rows, header_values, note_encoding
from .codes import is_turbulent
from .inflow import InflowInput, read_inflow
from .manifest import Manifest, has_digest, is_box
from .report import BadFileError, Log, show
from .stated import audit_stated
from .targets import audit_common
from .text import read_bytes
from .turbsim import TurbSimInput, read_turbsim
from .wnd import read_wnd


def audit_set(log: Log, manifest: Manifest) -> None:
    order, turbulence = manifest.order, manifest.turbulence
    if order:
        audit_stated(log, manifest.path.name, manifest.inputs, order.values)
    uses = audit_cases(log, manifest)
    audit_weights(log, manifest)
    audit_sweeps(log, manifest)
    streams: dict[int, str] = {}
    for name, use in uses.items():
        try:
            if order and turbulence and use.condition and use.condition.turbulent:
                box = manifest.path.parent / use.wind_file
                for inflow_name, inflow in _inflow_inputs(log, manifest, use):
                    audit_box_inflow(log, inflow_name, inflow, box, manifest.direction, manifest.openfast)
                if turbulence.has_orders:
                    table = read_box_order(manifest.path.parent / name)
                    audit_box_order(log, name, table, use.condition, order, turbulence)
                    _audit_order_seed(log, name, table, use, streams)
                else:
                    given = read_turbsim(manifest.path.parent / name, manifest.openfast)
                    audit_turbsim(log, name, given, use.condition, order, turbulence)
                    _audit_seed(log, name, given, use, streams)
            else:
                _audit_uniform(log, manifest, name, use)
        except BadFileError as error:
            log.unreadable(name, error)
    series = {name for name, use in uses.items() if use.condition is None}
    if turbulence and turbulence.measured:
        _audit_measured(log, manifest, turbulence.measured, uses)
        series.add(turbulence.measured)
    if manifest.target != "openfast":
        audit_common(log, manifest)
        (audit_hawc2 if manifest.target == "hawc2" else audit_bladed)(log, manifest)
    _audit_listing(log, manifest, series)


def _audit_measured(log: Log, manifest: Manifest, name: str, uses: dict[str, Use]) -> None:
    conditions = [use.condition for use in uses.values() if use.condition and use.condition.turbulent]
    try:
        record = read_record(manifest.path.parent / name)
    except BadFileError as error:
        log.unreadable(name, error)
        return
    if manifest.order and manifest.turbulence:
        audit_record(log, name, record, conditions, manifest.order, manifest.turbulence)


def _inflow_inputs(log: Log, manifest: Manifest, use: Use) -> Iterator[tuple[str, InflowInput]]:
    for name in sorted(use.inflow_files):
        try:
            yield name, read_inflow(manifest.path.parent / name)
        except BadFileError as error:
            log.unreadable(name, error)


def _audit_seed(log: Log, name: str, given: TurbSimInput, use: Use, streams: dict[int, str]) -> None:
    found = int(given.numbers["RandSeed1"])
    for seed in sorted(use.seeds - {found}):
        log.add(name, "RandSeed1", str(seed), str(found))
    if (first := streams.setdefault(stream(given), name)) != name:
        log.add(name, "RandSeed1", "a seed of its own", f"{found}, which repeats that of {first}")


def _audit_order_seed(log: Log, name: str, given: Table, use: Use, streams: dict[int, str]) -> None:
    found = given.get("seed")
    if type(found) is not int:
        log.add(name, "seed", "a whole number", show(found))
        return
    for seed in sorted(use.seeds - {found}):
        log.add(name, "seed", str(seed), show(found))
    if (first := streams.setdefault(found, name)) != name:
        log.add(name, "seed", "a seed of its own", f"{show(found)}, which repeats that of {first}")


def _audit_uniform(log: Log, manifest: Manifest, name: str, use: Use) -> None:
    path, basics = manifest.path.parent / name, manifest.basics
    frames = [
        frame
        for file, inflow in _inflow_inputs(log, manifest, use)
        if (frame := audit_inflow(log, file, inflow, path, basics, manifest.direction, manifest.openfast))
    ]
    wind = read_wnd(path)
    note_encoding(log, path, name)
    if use.condition and manifest.order:
        audit_header(log, name, wind, use.code, header_values(manifest.order, use.condition))
        audit_rows(log, name, wind, use.condition, manifest.order, frames, manifest.width)
    else:
        audit_series(log, name, wind, use.code, basics)


def _audit_listing(log: Log, manifest: Manifest, series: set[str]) -> None:
    """An edit is a note, except in a series or a record: there the digest is the only check of the values."""
    folder, failed = manifest.path.parent, log.failed_files()
    for name in sorted(series - manifest.hashes.keys()):
        log.add(name, "sha256", "a digest in the manifest", "nothing")
    for name, digest in manifest.hashes.items():
        if name in failed or is_box(name):
            continue
        try:
            data = read_bytes(folder / name)
        except BadFileError as error:
            log.unreadable(name, error)
            continue
        if has_digest(data, digest):
            continue
        if name in series:
            log.add(name, "sha256", show(digest), hashlib.sha256(data).hexdigest())
        else:
            log.note("edited since it was written", name)
    used = {case.get(key) for case in manifest.cases for key in ("wind_file", "turbsim_file", "box_order")}
    for path in sorted(folder.iterdir()):
        is_order = path.suffix.lower() == ".toml" and is_turbulent(path.stem)
        if (is_order or path.suffix.lower() in (".wnd", ".inp")) and path.name not in used:
            log.note("no case uses it, so it was not checked", path.name)
