"""Audit of a wind file that another tool wrote: against what is stated of it, or else by what its rows show."""

import math
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

from .audit_inflow import UNIFORM, stated_direction
from .audit_samples import audit_grid, find_misses, log_misses
from .audit_shape import judge_shape, model_of
from .audit_wind import audit_layout
from .codes import CodeError, EditionError, is_code, is_turbulent, read_code
from .differences import ENGLISH_EOG, Difference, Measured
from .given import Given
from .identify import NoShapeError, identify
from .inflow import InflowInput
from .order import EXPONENTS, Order
from .premises import Premises, find_premises
from .report import BadFileError, Identification, Log, show
from .samples import Sample, read_samples
from .shape import STEADY, Shape, shape_of
from .stated import LARGEST, POSITIVE, bounded
from .text import foreign_encoding, is_number, to_number
from .velocity import Frame
from .wnd import COLUMNS, WindFile

_ROUNDED_ROTOR = 1e-3  # the share of an amplitude that a rotor rounded to 0.1 m leaves open
_COARSE_ROUNDING = 0.002


def audit_foreign(log: Log, path: Path, name: str, wind: WindFile, given: Given, inflow: InflowInput | None) -> None:
    if not wind.rows:
        example = f", such as {wind.garbled[0]}" if wind.garbled else ""
        raise BadFileError(path, f"not a uniform wind file: no line has 8 or 9 numbers{example}")
    stem = path.stem.upper()
    code = given.case or (stem if is_code(stem) and not is_turbulent(stem) else None)
    before = log.count()
    frame = _frame(log, inflow, wind) if inflow else None
    premises = find_premises(given, wind.comments, frame)
    if premises.assumed:
        log.note(f"assumed {'; '.join(premises.assumed)}", name)

    audit_layout(log, name, wind)
    _audit_characters(log, path, name, wind)
    if _is_usable(log, name, wind):
        samples = _samples(log, name, wind, premises, frame)
        entry = _audit_samples(log, name, samples, code, premises)
        if entry.family == "EOG" and premises.english and not entry.compared:
            log.note(f"only a stated class and condition can rule out {ENGLISH_EOG}", name)
    else:
        entry = Identification(name, "unidentified", code, remark="InflowWind cannot use these rows")
    if log.count() > before and entry.verdict != "unidentified":
        entry = replace(entry, verdict="differs")
    log.identifications.append(entry)


def _frame(log: Log, inflow: InflowInput, wind: WindFile) -> Frame | None:
    """Any reference height and length may be right, if the rows were written for them."""
    name, values = inflow.path.name, inflow.values
    if not is_number(values.get("WindType"), UNIFORM):
        log.add(name, "WindType", str(UNIFORM), show(values.get("WindType")))
    stated_direction(log, name, inflow)
    tilt = to_number(values.get("VFlowAng", 0))
    if tilt is None or (tilt and any(row.vertical_speed or row.upflow for row in wind.rows)):
        log.add(name, "VFlowAng", "0, or the slope if the rows have none", show(values["VFlowAng"]))
    elif tilt:
        log.note(f"VFlowAng tilts the wind by {show(tilt)} degrees; the rows were judged without it", name)
    lengths = {key: bounded(values.get(key), POSITIVE) for key in ("RefHt_Uni", "RefLength")}
    for key, value in lengths.items():
        if value is None:
            log.add(name, key, "a length above 0", show(values.get(key)))
    height, length = lengths.values()
    return Frame(height, length) if height and length else None


def _audit_characters(log: Log, path: Path, name: str, wind: WindFile) -> None:
    """The rows can be judged however they were saved, but InflowWind stops on these."""
    encoding = foreign_encoding(path)
    if encoding:
        log.add(name, "encoding", "ASCII or UTF-8 with no mark, for InflowWind", encoding)
    for row, line in zip(wind.rows, wind.lines, strict=True):
        if not line.partition("!")[0].isascii():
            log.add(name, "row", "blanks or tabs, for InflowWind", "a no-break or other special space", row.time)
            return


def _is_usable(log: Log, name: str, wind: WindFile) -> bool:
    usable = all(before.time < after.time for before, after in pairwise(wind.rows))
    for row in wind.rows:
        for column, value in zip(COLUMNS, row, strict=True):
            limit = EXPONENTS[1] if column == "exponent" else LARGEST
            if not abs(value) <= limit:  # written so that NaN fails
                time = row.time if math.isfinite(row.time) else None
                log.add(name, column, f"a number from {-limit:g} to {limit:g}", show(value), time)
                usable = False
    return usable


def _samples(log: Log, name: str, wind: WindFile, premises: Premises, frame: Frame | None) -> list[Sample]:
    if premises.english:
        log.note("speeds are in ft/s, which InflowWind would take for m/s", name)
    elif frame is None:
        log.note("no InflowWind input; assumed that RefHt_Uni is the hub height and RefLength the diameter", name)
    rotor = Frame(premises.numbers.get("hub_height", 1.0), premises.numbers.get("diameter", 1.0))
    samples = read_samples(wind, premises.speed_unit, frame or rotor, rotor)
    rounding = max(max(error.speed, error.gust) for _, error in samples)
    if rounding > _COARSE_ROUNDING:
        log.note(f"the rows have few decimals, so a difference below {rounding:.1g} m/s cannot be seen", name)
    return samples


def _audit_samples(log: Log, name: str, samples: list[Sample], code: str | None, premises: Premises) -> Identification:
    found, no_shape = None, ""
    try:
        found = Measured.of(identify(samples), samples, _ROUNDED_ROTOR if premises.rough_rotor else 0.0)
    except NoShapeError as error:
        no_shape = str(error)
    entry = _described(name, code, found)
    if code and premises.order:
        before = log.count()
        _verify(log, name, samples, code, found, premises, premises.order)
        entry = replace(entry, compared=True)
        wind_class = str(premises.order.values["class"])
        if log.count() > before:
            return replace(entry, verdict="differs", remark=f"is not {code} of class {wind_class}")
        return replace(entry, verdict="verified", classes=(wind_class,), remark=f"is {code} of class {wind_class}")
    if found is None:
        log.add(name, "shape", "a steady wind or a transient of the standard", no_shape)
        return replace(entry, verdict="unidentified", remark=no_shape)

    differences, fit = judge_shape(found, code, premises)
    _log(log, name, differences + _sheared_gust(found.shape, premises))
    log_misses(log, name, find_misses(samples, found.shape, fitted=True), premises.speed_unit)
    audit_grid(log, name, samples, found.shape)
    if fit.classes and fit.suspicion:
        log.note(fit.suspicion, name)
    if abs(found.shape.heading) > found.doubt("turn"):
        log.note(f"the wind starts from a direction of {found.shape.heading:.3f} degrees; taken as intended", name)
    return replace(entry, classes=fit.classes, remark=fit.remark)


def _verify(
    log: Log, name: str, samples: list[Sample], code: str, found: Measured | None, premises: Premises, order: Order
) -> None:
    """Hold every row against the stated condition. Where rows are off, `found` may tell why."""
    try:
        condition = read_code(code, order)
    except CodeError as error:
        log.add(name, "code", str(error) if isinstance(error, EditionError) else "one of a possible wind", code)
        return
    start = premises.numbers.get("start")
    if start is None and condition.duration:
        start = found.shape.start if found and found.shape.duration else _last_quiet_time(samples)
        log.note(f"no start is stated; took {start:g} s from the rows", name)
    expected = shape_of(condition, start or 0.0, order.slope)
    if found and found.shape.sheared_gust and found.shape.family == expected.family and expected.exponent:
        _log(log, name, _sheared_gust(found.shape, premises))
        expected = replace(expected, sheared_gust=True)

    fitted_start = "start" not in premises.numbers and expected.start != round(expected.start, 3)
    misses = find_misses(samples, expected, fitted_start)
    if misses and found and not find_misses(samples, found.shape, fitted=True):
        # A steady wind's numbers are its row, so they tell more only if they name an error.
        is_steady = found.shape.family == expected.family == STEADY
        if not is_steady or found.known_errors(condition, premises.english):
            _log(log, name, found.differences(condition, expected, premises.english))
    log_misses(log, name, misses, premises.speed_unit)
    if not misses:
        audit_grid(log, name, samples, expected)
    elif premises.rough_rotor:
        log.note("comments give the rotor to one decimal; if it has more, state it", name)


def _last_quiet_time(samples: list[Sample]) -> float:
    """The time of the row before the first change."""
    changes = (before.row.time for before, after in pairwise(samples) if after.row[1:] != before.row[1:])
    return next(changes, samples[-1].row.time)


def _sheared_gust(shape: Shape, premises: Premises) -> list[Difference]:
    """In the speed column a gust is the same at the hub, but it is scaled by the profile above and below."""
    if not shape.sheared_gust or not shape.exponent:
        return []
    found = "in the speed column, so InflowWind scales it with the profile"
    if {"hub_height", "diameter"} <= premises.numbers.keys():
        top = 1 + premises.numbers["diameter"] / 2 / premises.numbers["hub_height"]
        peak = shape.gust * max(shape.course(shape.start + part * shape.duration) for part in (0.5, 1.0))
        found += f": {peak * (top**shape.exponent - 1):+.3f} m/s at the top of the rotor"
    return [Difference("gust", "the same at every height", found)]


def _described(name: str, code: str | None, found: Measured | None) -> Identification:
    if found is None:
        return Identification(name, "unidentified", code)
    shape = found.shape

    def if_any(value: float) -> float | None:
        return round(value, 3) if value else None

    return Identification(
        file=name,
        verdict="identified",
        code=code,
        family=model_of(found, code) if shape.family == STEADY else shape.family,
        hub_speed=round(shape.speed, 3),
        start=round(shape.start, 3) + 0.0 if shape.duration else None,
        duration=if_any(shape.duration),
        gust=if_any(shape.gust),
        turn=if_any(shape.turn),
        shear=if_any(shape.shear),
        exponent=shape.exponent,
        slope=round(shape.slope, 2) + 0.0,
    )


def _log(log: Log, name: str, differences: list[Difference]) -> None:
    for difference in differences:
        log.add(name, *difference)
