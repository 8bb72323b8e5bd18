"""Slips of typing on a command line, answered with what to type."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from typer.core import TyperCommand

from iecwind.core.errors import InputError
from iecwind.files.text import meant_number

_LISTS = ("--dlc", "--speeds", "--yaw", "--azimuth", "--case", "--winds", "--weibull", "--grid-points", "--wohler")
_LIST_ITEM = re.compile(r"(?i),?([+-]?\d[\d.]*|(DLC|NWP|EWM|EOG|EDC|ECD|ECG|EWS|NTM|ETM)[\w.+-]*)(,.*)?")
_CLASS = re.compile(r"(?i)(I{1,3}|IV|[1-4]|S)(A\+|[ABC])?(,?T)?")


class ForgivingCommand(TyperCommand):
    """A command whose errors for the usual slips say what to type."""

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        """Look the words over, then parse them as any command does."""
        options = {name: parameter for parameter in self.params for name in parameter.opts if name.startswith("-")}
        for place, word in enumerate(args):
            flag, equals, value = word.partition("=")
            if flag not in options:
                continue
            words = [value, *args[place + 1 :]] if equals else args[place + 1 :]
            if words and options[flag].type.name == "float":
                _require_plain_number(flag, words[0])
            if words and flag in _LISTS:
                _require_commas(flag, words)
        if args and "--class" in options:
            _refuse_bare_class(args[0])
        return super().parse_args(ctx, args)


def _require_plain_number(flag: str, text: str) -> None:
    try:
        float(text)
    except ValueError:
        number = meant_number(text)
        if number:
            raise InputError(f"{flag} is {text!r}; write {flag} {number}, with a decimal point and no unit") from None


def _require_commas(flag: str, words: Sequence[str]) -> None:
    items = [words[0]]
    for word in words[1:]:
        if not _LIST_ITEM.fullmatch(word) or Path(word).exists() or re.search(r"\.[A-Za-z]+$", word):
            break
        items.append(word)
    if len(items) > 1:
        joined = ",".join(item.strip(",") for item in items)
        raise InputError(f"separate the values of {flag} with commas and no spaces: {flag} {joined}")


def _refuse_bare_class(word: str) -> None:
    if _CLASS.fullmatch(word) and not Path(word).exists():
        raise InputError(f"{word}: no such file; for the wind class, write --class {word}")
