"""Reader of HAWC2 inputs. A line is a key and its values up to a semicolon, in any letter case."""

from dataclasses import dataclass, field
from pathlib import Path

from .report import BadFileError, show
from .text import read_lines


@dataclass
class Block:
    """`lines` has each key with its values, and `blocks` the inner blocks. Keys and names are in lower case."""

    name: str
    lines: list[tuple[str, list[str]]] = field(default_factory=list)
    blocks: list["Block"] = field(default_factory=list)

    def values(self, key: str) -> list[list[str]]:
        return [values for found, values in self.lines if found == key]

    def inner(self, name: str) -> list["Block"]:
        return [block for block in self.blocks if block.name == name]


def read_htc(path: Path) -> Block:
    """The file up to its `exit`, as a block without a name. Included files are not followed."""
    open_blocks = [Block("")]
    for number, line in read_lines(path):
        words = line.partition(";")[0].split()
        if not words:
            continue
        key, values = words[0].lower(), words[1:]
        name = values[0].lower() if values else ""
        if key == "exit":
            break
        if key == "begin":
            open_blocks[-1].blocks.append(Block(name))
            open_blocks.append(open_blocks[-1].blocks[-1])
        elif key != "end":
            open_blocks[-1].lines.append((key, values))
        elif len(open_blocks) > 1:
            open_blocks.pop()
        else:
            raise BadFileError(path, f"end {show(name)} closes no block", number)
    if len(open_blocks) > 1:
        raise BadFileError(path, f"the block {show(open_blocks[-1].name)} has no end: the file is cut off")
    return open_blocks[0]
