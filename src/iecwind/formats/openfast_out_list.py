"""The main list of output channels in a module's input. The lists of blade nodes come after it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

_KEY_LINE = re.compile(r"(?i)\s*(-{2,}.*\b)?(S[SD])?OutList\b")
_SECTION = re.compile(r"\s*(--|==)")
_OUTPUT_SECTION = re.compile(r"(?i)\s*(--|==).*\bOUTPUT")
_END = re.compile(r"""(?i)\s*["']?END""")
_REMARK = re.compile(r"\s*(--|==|[!#%]|$)")
_VALUE = re.compile(r"(?i)\s*([-+.]?\d|\.?(true|false|t|f)\b)")


@dataclass(frozen=True)
class OutList:
    """The channels, and the index of the line before which further ones go."""

    channels: list[str]
    end: int


def find_out_list(lines: Sequence[str]) -> OutList | None:
    """The list of a file, or None if it has none."""
    body = range(2, len(lines))
    keyed = [index for index in body if _KEY_LINE.match(lines[index])]
    if keyed:
        return _read(lines, keyed[0] + 1, is_free=False)
    # HydroDyn, SeaState and MoorDyn give the list a section of its own, and no key.
    sections = [index for index in body if _OUTPUT_SECTION.match(lines[index])]
    if not sections:
        return None
    start = sections[-1] + 1
    found = _read(lines, start, is_free="CHANNELS" not in lines[start - 1].upper())
    has_values = any(_VALUE.match(line) for line in lines[start : found.end])
    return None if has_values else found


def _read(lines: Sequence[str], start: int, is_free: bool) -> OutList:
    """In MoorDyn's free layout every word is a channel, and the next section ends the list too."""
    channels: list[str] = []
    for index in range(start, len(lines)):
        line = lines[index]
        if _END.match(line) or (is_free and _SECTION.match(line)):
            return OutList(channels, index)
        if _REMARK.match(line):
            continue
        quoted = re.match(r"""\s*(["'])(.*?)\1""", line)
        if is_free:
            channels += channel_names(re.split(r"\s-\s|[!#%]", line)[0])
        else:
            channels += channel_names(quoted[2]) if quoted else channel_names(line)[:1]
    return OutList(channels, len(lines))


def channel_names(text: str) -> list[str]:
    """The names in a text such as ``RootMxb1, RootMyb1``."""
    return re.findall(r"""[^\s,;"']+""", text)
