"""The project file, iecwind.toml."""

import re
from collections.abc import Mapping
from pathlib import Path

from iecwind.files.toml_text import read_toml, spelt

NAME = "iecwind.toml"
FORMAT = 1


def read_project_file(path: Path) -> dict[str, object]:
    """The keys of a project file, as yet unchecked."""
    return read_toml(path, FORMAT, 'class = "IIB"')


def with_values(template: str, values: Mapping[str, object]) -> str:
    """A template with these keys in force. Each has a line there, as in ``#key = 1  # remark``."""
    lines = template.split("\n")
    waiting = dict(values)
    for index, line in enumerate(lines):
        match = re.fullmatch(r"#(\w+) = .*?(?: +# (.*))?", line)
        if match and match[1] in waiting:
            setting = f"{match[1]} = {spelt(waiting.pop(match[1]))}"
            lines[index] = f"{setting:<26} # {match[2]}" if match[2] else setting
    assert not waiting, f"the template lacks {list(waiting)}"
    return "\n".join(lines)
