"""Reader of OpenFAST's and ROSCO's inputs, whose lines are `value key - remark` or `value ! key`."""

import math
import re
from functools import lru_cache
from pathlib import Path

from .plan import DECIMALS, bare, is_plain_number
from .text import COMMENT_MARKS, read_text, to_number

_WORD = re.compile(r""""[^"]*"|'[^']*'|!|[^\s,!]+""")
_KEY = re.compile(r"[A-Za-z][\w()\[\]]*")
_FLAGS = {"true": True, "t": True, ".true.": True, "false": False, "f": False, ".false.": False}


def read_model_file(path: Path, title_lines: int) -> dict[str, tuple[str, ...]]:
    """The words before each key, without their quotes. Of two lines with one key the first counts."""
    lines = read_text(path).split("\n")[title_lines:]
    return dict(filter(None, map(_entry, reversed(lines))))


@lru_cache(maxsize=8192)  # the cases of a set share nearly all their lines
def _entry(line: str) -> tuple[str, tuple[str, ...]] | None:
    if line.lstrip().startswith((*COMMENT_MARKS, "--", "==")):
        return None
    words = _WORD.findall(line)
    for count, word in enumerate(words[1:], 1):
        if word[0] in "\"'" or word.lower() in _FLAGS or to_number(word) is not None:
            continue
        key = _KEY.match("".join(words[count + 1 : count + 2]) if word == "!" else word)
        return (bare(key[0]), tuple(value.strip("\"'") for value in words[:count])) if key else None
    return None


def holds(words: tuple[str, ...], value: object) -> bool:
    """Whether the words of a line are the value, or all the items of an array."""
    if isinstance(value, str):
        # The name of a file is spelt for the folder of the case, so only its last part must agree.
        found, expected = (re.split(r"[/\\]", text)[-1] for text in (" ".join(words), value.strip("\"'")))
        return found.lower() == expected.lower()
    items = value if isinstance(value, list) else [value]
    return len(words) == len(items) and all(map(_is_item, words, items))


def _is_item(word: str, item: object) -> bool:
    if isinstance(item, bool):
        return _FLAGS.get(word.lower()) is item
    if not is_plain_number(item):
        return word.lower() == str(item).lower()
    found, expected = to_number(word), to_number(item)
    if found is None or expected is None:
        return False
    return math.isclose(found, expected, rel_tol=1e-8, abs_tol=10.0**-DECIMALS)
