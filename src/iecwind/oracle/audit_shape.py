"""Audit of an identified wind whose class or condition is not stated: as much as the rows alone can show."""

from . import standard
from .class_fit import DECIDED, ClassFit, conditions_like, fit_classes
from .codes import code_parts
from .differences import NO_CAP, WETB, WETB_DURATION, Difference, Measured, quantity
from .order import Order
from .premises import Premises
from .shape import STEADY, family_of, shape_of


def model_of(found: Measured, code: str | None) -> str:
    """A steady wind is what its name says, or else what its exponent says."""
    if found.shape.family != STEADY:
        return found.shape.family[:3]
    if code and code[:3] in ("NWP", "EWM"):
        return code[:3]
    return "EWM" if found.agrees("exponent", standard.EWM_EXPONENT) else "NWP"


def judge_shape(found: Measured, code: str | None, premises: Premises) -> tuple[list[Difference], ClassFit]:
    model, parts = model_of(found, code), code_parts(code or "")
    if premises.order:
        return _against_class(found, model, premises, premises.order)
    differences = _against_name(found, code, premises) if code else []
    differences += _against_any_class(found, model, parts, premises)
    years = int(parts.get("years") or parts.get("recurrence") or 0)
    fit = fit_classes(found, model, premises.edition, premises.numbers, years or None)
    if not fit.classes:
        key = DECIDED.get(model, "speed")
        cause = fit.suspicion or fit.remark
        differences.append(Difference("class", "one that fits", f"{quantity(key, getattr(found.shape, key))}: {cause}"))
    return differences, fit


def _against_class(found: Measured, model: str, premises: Premises, order: Order) -> tuple[list[Difference], ClassFit]:
    """The class is stated; the family, speed and sign are taken from the rows."""
    edition, name = order.turbine.edition, str(order.values["class"])
    if model not in edition.models:
        return [Difference("family", f"a model of edition {edition.name}", model)], ClassFit((), "")
    start = premises.numbers.get("start", found.shape.start)
    outcomes = [
        found.differences(condition, shape_of(condition, start, order.slope), english=False)
        for condition in conditions_like(found, model, order.turbine, None)
    ]
    differences = min(outcomes, key=len)
    if differences:
        return differences, ClassFit((), f"does not fit class {name} with these inputs")
    return [], ClassFit((name,), f"fits class {name}; no condition is stated for it")


def _against_name(found: Measured, code: str, premises: Premises) -> list[Difference]:
    shape, parts = found.shape, code_parts(code)
    family = family_of(code[:3], parts.get("axis") == "V")
    if family != shape.family:
        return [Difference("family", f"{family}, as in {code}", shape.family)]
    differences = []
    sign = "-" if shape.turn + shape.shear < 0 else "+"
    if parts.get("sign", sign) != sign:
        differences.append(Difference("sign", f"{parts['sign']}, as in {code}", sign))
    speed = _named_speed(parts, premises)
    return differences if speed is None else differences + found.differs("speed", speed)


def _named_speed(parts: dict[str, str], premises: Premises) -> float | None:
    if parts.get("si_speed"):
        return float(parts["si_speed"])
    if parts.get("speed"):
        return float(parts["speed"]) / premises.speed_unit
    if parts.get("limit"):
        return premises.numbers.get("cut_in" if parts["limit"] == "I" else "cut_out")
    if "offset" in parts and "rated" in premises.numbers:
        return premises.numbers["rated"] + float(parts["offset"] or 0) / premises.speed_unit
    return None


def _against_any_class(found: Measured, model: str, parts: dict[str, str], premises: Premises) -> list[Difference]:
    """What the standard fixes in every class, and the start, slope and exponent if they are stated."""
    shape, numbers = found.shape, premises.numbers
    differences = _exponent(found, model, parts, premises)
    differences += found.differs("slope", numbers.get("slope", shape.slope))
    if shape.family == STEADY:
        return differences
    differences += found.differs("start", numbers.get("start", shape.start))
    if not (model == "EOG" and found.agrees("duration", standard.LONGEST_TRANSIENT)):
        like_wetb = model == "EDC" and found.agrees("duration", WETB_DURATION)
        differences += found.differs("duration", standard.DURATION[model], WETB if like_wetb else None)
    sign = -1 if shape.turn < 0 else 1
    if model == "EDC" and abs(shape.turn) > 180:
        differences += found.differs("turn", sign * 180.0, f"like {NO_CAP}")
    if model in ("ECD", "ECG"):
        differences += found.differs("gust", standard.COHERENT_GUST)
    if model == "ECD":
        differences += found.differs("turn", sign * standard.ecd_angle(shape.speed))
    return differences


def _exponent(found: Measured, model: str, parts: dict[str, str], premises: Premises) -> list[Difference]:
    if parts.get("shear"):
        return found.differs("exponent", float(parts["shear"]))
    if model == "EWM":
        return found.differs("exponent", standard.EWM_EXPONENT)
    if "shear" in premises.numbers:
        return found.differs("exponent", premises.numbers["shear"])
    if found.agrees("exponent", standard.OFFSHORE_EXPONENT):
        return []
    wanted = f"{standard.ONSHORE_EXPONENT}, {standard.OFFSHORE_EXPONENT} offshore, or a stated shear"
    return [entry._replace(expected=wanted) for entry in found.differs("exponent", standard.ONSHORE_EXPONENT)]
