"""What another tool's file is judged by: the caller's inputs, then what the file says of itself, then defaults."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

from .given import TURBINES, USUAL_EDITION, USUAL_TURBINE, Given
from .order import FEET_PER_METRE, Order, read_order
from .report import BadFileError, OracleError
from .standard import ONSHORE_EXPONENT
from .stated import POSITIVE, bounded
from .velocity import Frame

_USUAL_TI_SLOPE = 2.0
# As IECWind and pyIECWind write them.
_ROTOR_COMMENTS = {
    "diameter": re.compile(r"rotor diameter = {1,4}([0-9.]{1,12}) {0,4}(m|ft)\b"),
    "hub_height": re.compile(r"([0-9.]{1,12}) {0,4}(m|ft) {1,4}hub.height"),
}


@dataclass(frozen=True)
class Premises:
    """There is an `order` if a class is stated; its start and its layout of rows mean nothing.

    `assumed` says in words what the caller did not state. `rough_rotor` is whether a dimension came from a comment,
    where it is rounded.
    """

    edition: str | None
    english: bool
    numbers: Mapping[str, float]
    order: Order | None
    assumed: list[str]
    rough_rotor: bool

    @property
    def speed_unit(self) -> float:
        return FEET_PER_METRE if self.english else 1.0


def find_premises(given: Given, comments: list[str], frame: Frame | None) -> Premises:
    text = "\n".join(comments).lower()
    numbers, assumed = dict(given.numbers), []
    units = given.words.get("units")
    if units is None:
        units = "english" if "(ft/s)" in text else "si"
        assumed.append("ft/s, as the comments say" if units == "english" else "SI units")

    commented = {key: value for key, value in _commented_rotor(text).items() if key not in numbers}
    assumed += _fill(numbers, commented, ", as the comments say")
    if frame:
        assumed += _fill(
            numbers, {"hub_height": frame.height, "diameter": frame.length}, ", as in the InflowWind input"
        )

    edition, order = given.words.get("edition"), None
    if "class" in given.words:
        if edition is None:
            assumed.append(f"edition {USUAL_EDITION}")
        edition = edition or USUAL_EDITION
        assumed += _fill(numbers, TURBINES[USUAL_TURBINE], f", as {USUAL_TURBINE}")
        assumed += _fill(numbers, {"shear": ONSHORE_EXPONENT, "slope": 0.0})
        order = _order({**given.words, "edition": edition, "units": units, **numbers})
        if given.words["class"].endswith("S") and order.turbine.edition.older:
            assumed += _fill(numbers, {"ti_slope": _USUAL_TI_SLOPE})
    return Premises(edition, units == "english", numbers, order, assumed, bool(commented))


def _commented_rotor(text: str) -> dict[str, float]:
    rotor = {}
    for key, pattern in _ROTOR_COMMENTS.items():
        match = pattern.search(text)
        length = bounded(match[1], POSITIVE) if match else None
        if match and length:
            rotor[key] = length / FEET_PER_METRE if match[2] == "ft" else length
    return rotor


def _fill(numbers: dict[str, float], others: Mapping[str, float], source: str = "") -> list[str]:
    """Add the numbers that are missing, and say which those were."""
    missing = {key: value for key, value in others.items() if key not in numbers}
    numbers.update(missing)
    return [", ".join(f"{key} {value:g}" for key, value in missing.items()) + source] if missing else []


def _order(values: Mapping[str, object]) -> Order:
    try:
        return read_order({"ti_slope": _USUAL_TI_SLOPE, "start": 0, "dt": 1, "decimals": 0, **values}, "the inputs")
    except BadFileError as error:
        raise OracleError(f"{error.cause}; state hub_height and diameter together") from None
