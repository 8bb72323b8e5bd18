"""What differs between the editions of IEC 61400-1, and in IEC 61400-2 for small turbines."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

from iecwind.core.errors import InputError, shown

NEWEST = "4"
SMALL = "61400-2"


@dataclass(frozen=True)
class Edition:
    """``categories`` maps a letter to Iref, or to I15 and the slope parameter a where ``uses_i15``."""

    title: str
    speed_classes: tuple[str, ...]
    categories: Mapping[str, tuple[float, float | None]]
    models: tuple[str, ...]
    uses_i15: bool = False
    tropical: bool = False


_COMMON = ("NWP", "EWM", "EOG", "EDC", "ECD", "NTM")
_ABC = {"A": (0.16, None), "B": (0.14, None), "C": (0.12, None)}
_THREE, _FOUR = ("I", "II", "III"), ("I", "II", "III", "IV")

EDITIONS = {
    "4": Edition(
        "IEC 61400-1 edition 4", _THREE, {"A+": (0.18, None), **_ABC}, (*_COMMON, "EWS", "ETM"), tropical=True
    ),
    "3": Edition("IEC 61400-1 edition 3", _THREE, _ABC, (*_COMMON, "EWS", "ETM")),
    "2": Edition(
        "IEC 61400-1 edition 2",
        _FOUR,
        {"A": (0.18, 2.0), "B": (0.16, 3.0)},
        (*_COMMON, "EWS", "ECG"),
        uses_i15=True,
    ),
    SMALL: Edition("IEC 61400-2", _FOUR, {"A": (0.18, 2.0)}, (*_COMMON, "ECG"), uses_i15=True),
}


def edition_name(text: str | int) -> str:
    """The key in ``EDITIONS`` for ``4``, ``ed3``, ``small`` or ``IEC 61400-2``."""
    name = re.sub(r"^(iec|edition|ed\.?)", "", "".join(str(text).lower().split()))
    name = SMALL if name in ("small", "-2") else name
    if name == "1":
        raise InputError(
            'there is no edition 1 here. In IECWind "1" meant the onshore standard, IEC 61400-1 (exponent 0.2), '
            'which is the default, and "3" the offshore one, IEC 61400-3 (--offshore). '
            f"The editions are {', '.join(EDITIONS)}"
        )
    if name not in EDITIONS:
        raise InputError(
            f"unknown edition {shown(text)}; choose 4, 3 or 2 of IEC 61400-1, or {SMALL} for small turbines"
        )
    return name
