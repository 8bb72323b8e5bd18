"""Whether a user's value is of the type that its key takes, judged by the value that the model has."""

import re
from collections.abc import Mapping

from iecwind.core.errors import InputError, shown
from iecwind.formats.openfast_input import InputFile, Value, is_out_list, normal_key
from iecwind.simulation.openfast.names import READ_BY_FORTRAN

_LOGICAL = "true or false"
_NUMBER = "a number"
_DEFAULT = '"default"'
_TEXT = "a text in quotes"

# Keys that take a second type, whichever of the two the model has.
_NUMBER_OR_LOGICAL = ("sttcsolve", "wrvtk")
_NUMBER_OR_TEXT = re.compile(r"waveseed2|bldnd_bloutnd|waterkin|wtrdpth|depth|waterdepth")
# Where Fortran reads the file, these keys alone take "default", or a number in quotes.
_READ_AS_TEXT = {"OpenFAST": "dt_out", "ElastoDyn": "dt", "SubDyn": "sddeltat|sttcsolve|guyandampmod"}


def require_types(module: str, file: InputFile, values: Mapping[str, Value]) -> None:
    """Refuse a value that the module could not read, or would read as something else."""
    for key, value in values.items():
        if is_out_list(key):
            continue
        wanted = _wanted_types(module, file, key)
        given = _type_of(value)
        takes_quotes = _takes_quotes(module, key)
        if isinstance(value, str) and _TEXT in wanted:
            continue
        if given in wanted and (takes_quotes or not isinstance(value, str)):
            continue
        accepted = " or ".join(kind for kind in wanted if kind != _DEFAULT or _type_of(file.text(key)) == _DEFAULT)
        hint = ", without quotes" if given in wanted else ""
        spelt = str(value).lower() if isinstance(value, bool) else shown(value)
        raise InputError(f"{module}.{key} is {spelt}; it must be {accepted}{hint} (the model has {file.text(key)})")


def _wanted_types(module: str, file: InputFile, key: str) -> list[str]:
    own = _model_type(file, key)
    name = normal_key(key)
    # The file does not tell which keys have a default, nor whether that of a flag is one.
    default = [_DEFAULT] if _takes_quotes(module, key) else []
    if name in _NUMBER_OR_LOGICAL:
        return [_NUMBER, _LOGICAL]
    if _NUMBER_OR_TEXT.fullmatch(name) or (own == _NUMBER and "quoted string" in file.remark(key)):
        return [_NUMBER, _TEXT]
    if own is None:
        return [_NUMBER, _LOGICAL, _TEXT]
    if own == _DEFAULT:
        is_flag = re.search(r"(?i)\(flag\)|\b(true|false)\b", file.remark(key))
        return [_NUMBER, *([_LOGICAL] if is_flag else []), _DEFAULT]
    return [_TEXT] if own == _TEXT else [own, *default]


def _model_type(file: InputFile, key: str) -> str | None:
    """None for a value that tells no type, such as one that only holds the place of an unused array."""
    text = file.text(key)
    first_word = re.split(r"[\s,]", text)[0]
    kind = _type_of(first_word)
    if kind != _TEXT:
        return kind
    is_placeholder = text.lower() in ("", "unused", "none") and not re.search(r"file|names|root", normal_key(key))
    is_repeated_number = re.fullmatch(r"\d+\*[-+.\deE]+", first_word)
    return None if is_placeholder or is_repeated_number else _TEXT


def _takes_quotes(module: str, key: str) -> bool:
    """OpenFAST's own parsers and ROSCO's pass over quotes."""
    return module not in READ_BY_FORTRAN or bool(re.fullmatch(_READ_AS_TEXT[module], normal_key(key)))


def _type_of(value: object) -> str | None:
    """An array has the type of its items. A text has the type of what it spells."""
    if isinstance(value, list):
        kinds = {_TEXT if isinstance(item, str) else _type_of(item) for item in value}
        return kinds.pop() if len(kinds) == 1 else None
    if isinstance(value, bool):
        return _LOGICAL
    if isinstance(value, int | float):
        return _NUMBER
    text = str(value).strip().lower()
    if re.fullmatch(r"\.?(true|false|t|f)\.?", text):
        return _LOGICAL
    if re.fullmatch(r"[-+]?(\d+\.?\d*|\.\d+)([ed][-+]?\d+)?", text):
        return _NUMBER
    return _DEFAULT if text == "default" else _TEXT
