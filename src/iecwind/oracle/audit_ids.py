"""Audit of the cases' ids, which name their folders and so tell users what each run is."""

import re
from collections import Counter

from .axes import Axes, Point, model_values
from .delays import Delay
from .manifest import Case
from .plan import is_plain_number
from .report import Log, show
from .text import is_close, to_number

_TWO_FAULTS = "7.1"  # the DLC whose row of yaw faults has "yaw" in its ids
_NUMBER = r"[0-9]+(?:\.[0-9]+)?(?:e[+-]?[0-9]+)?"
_TAGS = re.compile(rf"(?:_y([+-]{_NUMBER}))?(?:_t(-?{_NUMBER}))?(?:_a({_NUMBER}))?")


def audit_distinct(log: Log, cases: list[Case]) -> None:
    """Folders that differ only in letter case are one folder on Windows and macOS."""
    seen = set()
    for case in cases:
        name = str(case.get("id")).lower()
        if name in seen:
            case.differs(log, "id", "an id of its own, whatever the letter case")
        seen.add(name)


def stem(case: Case) -> str:
    """The part of the id that names the DLC's row and the wind."""
    dlc = case.get("dlc")
    if dlc is None:
        return case.code
    second_row = dlc == _TWO_FAULTS and str(case.get("id")).startswith(f"DLC{dlc}yaw_")
    return f"DLC{dlc}{'yaw' if second_row else ''}_{case.code}"


def audit_id(log: Log, case: Case, axes: Axes, point: Point) -> None:
    yaw = (to_number(case.get("yaw")) or None) if case.get("dlc") is not None else None
    azimuth = point.azimuth or None
    delays = _delay_tags(axes, point)
    start, keys = stem(case), _key_tags(case, axes, point)
    found = _read_tags(str(case.get("id")), start, keys)
    if found and any(all(map(_agrees, found, (yaw, delay, azimuth))) for delay in delays):
        return
    numbers = (("_Y{:+g}", yaw), ("_T{:.10g}", delays[0]), ("_A{:.10g}", azimuth))
    tags = [form.format(number) for form, number in numbers if number is not None]
    log.add(case.file, "id", show("".join([start, *tags, *keys])), show(case.get("id")))


def _delay_tags(axes: Axes, point: Point) -> list[float | None]:
    """What the id may say of the delay. One that the user chose close to the gust's lull may go either way."""
    if point.delay is None or axes.usual is None or len(axes.delays) == 1:
        return [None]
    seconds = point.delay.seconds
    if point.delay == axes.usual or Delay(axes.usual.seconds).matches(seconds):
        return [None]
    return [None, seconds] if axes.usual.matches(seconds) else [seconds]


def _key_tags(case: Case, axes: Axes, point: Point) -> list[str]:
    names = Counter(name for _, name in axes.swept)
    values = model_values(case)
    tags = []
    for (module, name), place in zip(axes.swept, point.choices, strict=True):
        value = values[module, name]
        if is_plain_number(value):
            word = f"{to_number(value) or 0.0:+.10g}"
        else:
            word = f"-{value}" if isinstance(value, bool) else f"-no{place + 1}"
        tags.append(f"_{module}.{name}{word}" if names[name] > 1 else f"_{name}{word}")
    return tags


def _read_tags(name: str, start: str, keys: list[str]) -> tuple[str | None, ...] | None:
    """The yaw, delay and azimuth between the stem and the keys' tags, which may come in any order."""
    rest = name.lower()
    left = sorted((tag.lower() for tag in keys), key=len, reverse=True)
    while left:
        last = next((tag for tag in left if rest.endswith(tag)), None)
        if last is None:
            return None
        left.remove(last)
        rest = rest.removesuffix(last)
    if not rest.startswith(start.lower()):
        return None
    tags = _TAGS.fullmatch(rest.removeprefix(start.lower()))
    return tags.groups() if tags else None


def _agrees(tag: str | None, number: float | None) -> bool:
    return tag is None if number is None else is_close(tag, number)
