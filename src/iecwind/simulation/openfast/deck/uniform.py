"""Steady and uniform winds, WindType 1 and 2."""

import math
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from iecwind.core.errors import InputError
from iecwind.core.types import Array
from iecwind.simulation.openfast.deck import flow
from iecwind.simulation.openfast.deck.context import Deck
from iecwind.simulation.openfast.deck.flow import Angle
from iecwind.simulation.openfast.deck.links import Kind, broken_link
from iecwind.simulation.openfast.deck.report import NotJudged, Remark, Result, WindRead
from iecwind.simulation.openfast.deck.rotor import Rotor
from iecwind.simulation.openfast.deck.uniform_file import diameter_made_for, read_rows

TIME, SPEED, DIRECTION, VERTICAL, HORIZONTAL_SHEAR, EXPONENT, VERTICAL_SHEAR, GUST, UPFLOW = range(9)
# A diameter is stated with or without the cone and the prebend, which make this much of a difference.
_DIAMETER_TOLERANCE = 0.02
# A change that takes longer is a series, of which a run may well use a part. The standard's longest event has 14 s.
_LONGEST_EVENT = 30.0


def judge_steady(deck: Deck) -> Iterator[Result]:
    """WindType 1."""
    inflow = deck.inflow
    refused = flow.not_positive(deck, "HWindSpeed", "RefHt")
    yield from refused
    exponent = inflow.number("PLExp")
    if exponent < 0:
        yield deck.inflow_key("PLExp").remark(
            "stops",
            "value",
            found=f"{exponent:g}",
            expected="0 or more",
            remedy="For a negative exponent, use a uniform wind file with one row.",
        )
    if deck.rotor and not refused:
        height = inflow.number("RefHt")
        error = flow.height_error(deck.rotor.hub_height, height, exponent)
        yield from flow.reference_height(deck.inflow_key("RefHt"), height, deck.rotor, error)
    direction, upflow = flow.own_angles(deck)
    yield from flow.judge_angles(deck, [direction], [upflow])


def judge_uniform(deck: Deck) -> Iterator[Result]:
    """WindType 2."""
    refused = flow.not_positive(deck, "RefHt_Uni", "RefLength")
    yield from refused
    path = deck.inflow.file("FileName_Uni")
    broken = broken_link(deck, "FileName_Uni", path, Kind.UNIFORM)
    if broken:
        yield broken
        return
    try:
        rows, results = read_rows(deck, path)
    except InputError as error:
        yield NotJudged(f"the wind, since {error}.")
        return
    yield from results
    if rows is None:
        return
    yield WindRead(1, len(rows))
    yield from _timing(deck, path, rows)
    rows = _within(rows, deck.end)
    if deck.rotor and not refused:
        yield from _references(deck, deck.rotor, rows)
        yield from _other_rotor(deck, deck.rotor, path)
    yield from _angles(deck, path, rows)


def _within(rows: Array, end: float) -> Array:
    """The wind from 0 to ``end``. Before the first row and after the last, that row holds."""
    time = rows[:, TIME]
    times = np.concatenate([[0.0], time[(time > 0) & (time < end)], [end]])
    return np.column_stack([times, *(np.interp(times, time, column) for column in rows.T[1:])])


def _references(deck: Deck, rotor: Rotor, rows: Array) -> Iterator[Remark]:
    height = deck.inflow.number("RefHt_Uni")
    length = deck.inflow.number("RefLength")
    with np.errstate(all="ignore"):
        power_law = (rotor.hub_height / height) ** rows[:, EXPONENT] - 1
        errors = power_law + rows[:, VERTICAL_SHEAR] * (rotor.hub_height - height) / length
    worst = float(errors[np.abs(errors).argmax()])
    yield from flow.reference_height(deck.inflow_key("RefHt_Uni"), height, rotor, worst)

    diameter = 2 * rotor.radius
    if rows[:, [HORIZONTAL_SHEAR, VERTICAL_SHEAR]].any() and abs(length / diameter - 1) > _DIAMETER_TOLERANCE:
        yield deck.inflow_key("RefLength").remark(
            "wrong",
            "reference_length",
            found=f"{length:g} m, so the linear shear across the rotor is {diameter / length:.3g} times the file's",
            expected=f"{diameter:g} m, the rotor's diameter",
            remedy=f"Set RefLength to {diameter:g}, and make the wind file for that diameter.",
        )


def _other_rotor(deck: Deck, rotor: Rotor, path: Path) -> Iterator[Remark]:
    stated = diameter_made_for(path)
    diameter = 2 * rotor.radius
    if stated and abs(stated / diameter - 1) > _DIAMETER_TOLERANCE:
        yield deck.place(path, "diameter").remark(
            "wrong",
            "other_rotor",
            found=f"{stated:g} m by its header, and the event's amplitude depends on it",
            expected=f"{diameter:g} m, the rotor's diameter",
            remedy="Make the wind file again for this turbine.",
        )


def _angles(deck: Deck, path: Path, rows: Array) -> Iterator[Result]:
    direction, upflow = flow.own_angles(deck)
    slope = math.degrees(math.atan2(rows[:, VERTICAL].mean(), (rows[:, SPEED] + rows[:, GUST]).mean()))
    upflows = [
        upflow,
        Angle(deck.place(path, "the upflow column"), float(rows[:, UPFLOW].mean())),
        Angle(deck.place(path, "the vertical speed"), slope),
    ]
    directions = [direction, Angle(deck.place(path, "the direction column"), float(rows[0, DIRECTION]))]
    turns = float(np.ptp(rows[:, DIRECTION])) > flow.ANGLE_TOLERANCE
    yield from flow.judge_angles(deck, directions, upflows, turns)


def _timing(deck: Deck, path: Path, rows: Array) -> Iterator[Remark]:
    changes = np.flatnonzero(np.diff(rows[:, SPEED:], axis=0).any(axis=1))
    if not len(changes):
        return
    first = float(rows[changes[0], TIME])
    last = float(rows[changes[-1] + 1, TIME])
    is_event = last - first <= _LONGEST_EVENT
    span = f"the wind of {path.name} changes from {first:g} to {last:g} s"
    if last > deck.end + 1e-6:
        yield deck.place(deck.main.path, "TMax").remark(
            "wrong" if is_event or first >= deck.end else "note",
            "transient_after_run",
            found=f"{deck.end:g} s, but {span}",
            expected=f"at least {last:g} s",
            remedy="Raise TMax, with time for the turbine to respond, or move the change forward.",
            time=first,
        )
    # A change that starts with the run may be there to ease the start.
    if is_event and 0 < first < deck.output_start - 1e-6:
        yield deck.place(deck.main.path, "TStart").remark(
            "wrong",
            "transient_before_output",
            found=f"{deck.output_start:g} s, but {span}",
            expected=f"at most {first:g} s",
            remedy="Lower TStart, or the output misses the event.",
            time=first,
        )
    if is_event and first <= 0:
        yield deck.place(path, "time").remark(
            "note",
            "transient_at_start",
            found=span,
            expected="steady wind until the turbine has settled",
            remedy="Delay the event, or its loads mix with those of the start.",
            time=first,
        )
    if not is_event and last == rows[-1, TIME] and last < deck.end - 1e-6:
        yield deck.place(deck.main.path, "TMax").remark(
            "note",
            "series_ends",
            found=f"{deck.end:g} s, but {span}",
            expected=f"at most {last:g} s",
            remedy="The last row holds from then on. If that is not meant, use a longer series.",
            time=last,
        )
