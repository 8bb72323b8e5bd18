"""Which channels a user means by names, numbers and patterns."""

import re
from collections.abc import Sequence
from difflib import get_close_matches
from fnmatch import translate

from iecwind.core.errors import InputError, shown, unknown
from iecwind.core.output import Output

# No name has more commas than this.
_MAX_COMMAS = 8


class UnknownChannelError(InputError):
    """A channel was asked for that an output does not have."""


def named_rows(patterns: Sequence[str], output: Output) -> list[int]:
    """The numbers of the channels that the patterns choose, in their order and each once.

    A list is split at its commas, and so is HAWC2's ``WSP gl. coo.,Vy``. Patterns that do not all choose something
    alone are therefore tried together with those that follow.
    """
    spellings = [[_plain(word) for word in (name, *output.aliases.get(name, ()))] for name in output.names]
    longest = 1 + (_MAX_COMMAS if output.aliases else 0)
    # By the place of a pattern, the rows of all from there on.
    rest: dict[int, list[int]] = {len(patterns): []}
    for first in reversed(range(len(patterns))):
        for end in range(first + 1, first + longest + 1):
            rows = _matches(",".join(patterns[first:end]), spellings) if end in rest else []
            if rows:
                rest[first] = rows + rest[end]
                break
    if 0 in rest:
        return list(dict.fromkeys(rest[0]))
    if not output.aliases:
        culprit = next(pattern for pattern in patterns if not _matches(pattern, spellings))
        raise UnknownChannelError(f"{output.path}: {unknown('channel', culprit, output.names)}")
    raise _unknown_among_many(patterns[min(rest) - 1], output)


def _plain(text: str) -> str:
    """Case and padding do not count."""
    return re.sub(" ?, ?", ",", " ".join(text.lower().split()))


def _matches(pattern: str, spellings: Sequence[Sequence[str]]) -> list[int]:
    """Brackets are part of a name, as in MAP++'s ``T[1]``, or failing that a choice, as in ``RootMyc[12]``."""
    for wildcard in (pattern.replace("[", "[[]"), pattern):
        fits = re.compile(translate(_plain(wildcard))).match
        rows = [row for row, words in enumerate(spellings) if any(word and fits(word) for word in words)]
        if rows:
            return rows
    return []


def _unknown_among_many(pattern: str, output: Output) -> UnknownChannelError:
    """The names of HAWC2 and Bladed are too many and too long to list."""
    words = {word.lower(): word for aliases in output.aliases.values() for word in aliases}
    close = get_close_matches(pattern.lower(), words, n=1)
    hint = f"did you mean {words[close[0]]!r}? " if close else ""
    return UnknownChannelError(
        f"{output.path}: unknown channel {shown(pattern)}; {hint}without --channels all {len(output.names)} are listed"
    )
