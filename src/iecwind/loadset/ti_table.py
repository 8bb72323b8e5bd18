"""Making out what a user's table of turbulence by wind speed holds."""

import re

import numpy as np

from iecwind.core.errors import require_choice
from iecwind.core.types import Array
from iecwind.files.table import Table, read_table, words
from iecwind.files.text import MEGABYTE
from iecwind.files.units import speed_factor
from iecwind.loadset.parts import Design, TiTable
from iecwind.loadset.turbulent import OUTSIDE_CHOICES, SiteTurbulence
from iecwind.standard.turbulence import QUANTILE_90

UNITS = ("fraction", "percent", "sigma")
KINDS = ("representative", "mean")
MAX_BYTES = 1 * MEGABYTE

_TI = r"\b(ti|i|ieff|iu|turbulence|intensity)\b"
_SIGMA = r"\b(sigma|std|sd|stdev|stddev|standard deviation)\b"
_SPEED = rf"(?!.*({_TI}|{_SIGMA}))((mean |hub )?(wind ?)?(speed|spd|velocity)|ws|v|u|v ?hub|wind|bin)( .*)?"
_MEAN = r"\b(mean|avg|average|ambient)\b"
_SPREAD = r"(ti|sigma) (std|sd|stdev)( .*)?|(std|sd|stdev) (of )?(ti|sigma)( .*)?"
# Names of a design value, the most fitting first: what `farm` and `ti` write, then what other tools do.
_REPRESENTATIVE = (
    r"\b(eff|effective|ieff)\b",
    r"\bsigma (rep|representative|1|ntm)\b",
    r"\b(rep|representative|design|ntm)\b",
    r"\b90\b",
)


def read_ti_table(stated: TiTable, design: Design) -> tuple[SiteTurbulence, list[str]]:
    """The representative σ by speed, and notices. What the file leaves open is asked for, not guessed."""
    require_choice("ti_outside", stated.outside, OUTSIDE_CHOICES)
    require_choice("ti_unit", stated.unit or UNITS[0], UNITS)
    require_choice("ti_kind", stated.kind or KINDS[0], KINDS)
    table = read_table(stated.path, limit=MAX_BYTES)
    speed_name = table.names[0]
    if table.has_header:
        speed_name = table.find_one("wind speed", "the speed") or table.need(_SPEED, "the wind speed", "wind_speed")
    speeds = table.complete(speed_name, 0, 150, speed_factor(words(table.label(speed_name))))
    name = table.column(stated.column) if stated.column else _value_column(table, speed_name)
    sigmas, how = _representative(table, name, speeds, stated, design)

    usable = ~np.isnan(sigmas) & (speeds > 0)
    table.require(
        ~usable | ((sigmas >= 0.005 * speeds) & (sigmas <= 1.5 * speeds)),
        lambda row: f"{name} gives a TI of {100 * sigmas[row] / speeds[row]:.3g} %; it must be from 0.5 to 150 %",
    )
    _, firsts = np.unique(speeds, return_index=True)
    table.require(np.isin(np.arange(len(speeds)), firsts), lambda row: f"the speed {speeds[row]:g} is listed twice")
    rows = firsts[usable[firsts]]
    if not len(rows):
        raise table.error(f"{name} has no values")

    file_name = stated.path.name
    notices = [f"NTM takes {how} from {file_name}. ETM, EWM and the transients keep the class's values."]
    gaps = np.sort(speeds[~usable & (speeds > speeds[rows[0]]) & (speeds < speeds[rows[-1]])])
    if gaps.size:
        notices.append(f"{file_name} has no value at {', '.join(f'{v:g}' for v in gaps)} m/s; σ is interpolated there.")
    for flag in table.find("thin"):
        thin = [f"{speeds[row]:g}" for row in rows if str(table.frame[flag].iloc[row]).lower() == "true"]
        if thin:
            notices.append(f"The table marks its bins at {', '.join(thin)} m/s as having few records.")
    speed_list = tuple(np.round(speeds[rows], 9).tolist())
    sigma_list = tuple(np.round(sigmas[rows], 9).tolist())
    return SiteTurbulence(speed_list, sigma_list, stated.outside), notices


def _representative(table: Table, name: str, speeds: Array, stated: TiTable, design: Design) -> tuple[Array, str]:
    """The 90 % σ of a column, and in words how it was read."""
    sigmas, unit = _sigmas(table, name, speeds, stated.unit)
    how = f"{name!r} as σ in m/s" if unit == "sigma" else f"{name!r} as TI ({unit})"
    spread_name = next((column for column in table.find(_SPREAD) if _is_sigma(column) == (unit == "sigma")), None)
    if _kind(table, name, stated.kind, spread_name) != "mean":
        return sigmas, how
    if spread_name:
        spread = _scaled(table, spread_name, speeds, unit)
        source = repr(spread_name)
    else:
        spread = np.full_like(speeds, 1.4 * design.wind_class.i_ref)
        source = "the standard's 1.4 Iref"
    return sigmas + QUANTILE_90 * spread, f"{how}, plus {QUANTILE_90} times {source}"


def _value_column(table: Table, speed_name: str) -> str:
    others = [name for name in table.names if name != speed_name]
    named = [n for n in others if re.search(f"{_TI}|{_SIGMA}", words(n)) and n not in table.find(_SPREAD)]
    for pattern in (*_REPRESENTATIVE, ""):
        found = [name for name in named if re.search(pattern, words(name))]
        if len(found) == 1:
            return found[0]
        if found and pattern != _REPRESENTATIVE[1]:
            break
    if len(others) == 1:
        return others[0]
    raise table.error(f"which of {', '.join(map(repr, named or others))} is the turbulence? Name it with --ti-column")


def _is_sigma(name: str) -> bool:
    return bool(re.search(_SIGMA, words(name))) and not re.search(_TI, words(name))


def _sigmas(table: Table, name: str, speeds: Array, unit: str | None) -> tuple[Array, str]:
    values = table.numbers(name)
    values = values[~np.isnan(values) & (speeds > 0)]
    says_percent = (
        "percent" in words(table.label(name)).split() or table.frame[name].astype(str).str.contains("%").any()
    )
    if unit is None and _is_sigma(name) and not says_percent:
        unit = "sigma"
    elif unit is None and (says_percent or re.search(_TI, words(name))):
        if (values > 1).all():
            unit = "percent"
        elif (values <= 1).all() and not says_percent:
            unit = "fraction"
    if unit is None:
        raise table.error(
            f"is {name!r} ({values.min(initial=np.inf):g} to {values.max(initial=0):g}) "
            "a TI in percent, a TI as a fraction or σ in m/s? "
            "Say so with --ti-unit percent, fraction or sigma"
        )
    return _scaled(table, name, speeds, unit), unit


def _scaled(table: Table, name: str, speeds: Array, unit: str) -> Array:
    if unit == "sigma":
        return table.numbers(name) * speed_factor(words(table.label(name)))
    return table.numbers(name) * speeds / (100 if unit == "percent" else 1)


def _kind(table: Table, name: str, stated: str | None, spread_name: str | None) -> str:
    if stated:
        return stated
    if any(re.search(pattern, words(name)) for pattern in _REPRESENTATIVE):
        return "representative"
    if re.search(_MEAN, words(name)) and spread_name:
        return "mean"
    raise table.error(
        f"{name!r} {'is a mean' if re.search(_MEAN, words(name)) else 'may be a mean'}, but NTM stands for the 90 % "
        "quantile. Add --ti-kind representative to use the values as they are, or --ti-kind mean to raise them "
        f"by {QUANTILE_90} standard deviations"
    )
