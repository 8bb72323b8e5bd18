"""The roles that the columns of a table have by their names and units. Their values are judged later."""

import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import replace

from iecwind.files.table import words
from iecwind.measurements.columns import DIAGNOSTIC, Column
from iecwind.measurements.reading.column_names import ColumnName, objection, parse_name
from iecwind.measurements.reading.units import kind_of, stated_unit

REMOTE = r"(?i)zephir|lidar|sodar|windcube"
_NO_MEANING = "its name means nothing that is used here"


def guessed_columns(details: Mapping[str, str], aliases: Mapping[str, str] | None = None) -> list[Column]:
    """A column for each key of ``details``, whose value is the unit and processing under that name.

    ``aliases`` has plainer names to judge some columns by.
    """
    labels = {name: (aliases or {}).get(name, name) for name in details}
    objections = {name: objection(labels[name], detail) for name, detail in details.items()}
    parsed = {name: parse_name(labels[name], detail) for name, detail in details.items() if not objections[name]}
    meanings = _in_context({name: meaning for name, meaning in parsed.items() if meaning})
    means = {name: meaning for name, meaning in meanings.items() if meaning.statistic == "mean" and meaning.quantity}
    columns = []
    for name, detail in details.items():
        if re.fullmatch(r"diag( csat| sonic)?", words(name)):
            columns.append(Column(name, DIAGNOSTIC, "by its name", "name"))
        elif name in means:
            columns.append(_mean_column(name, detail, means[name]))
        elif name in meanings and meanings[name].statistic != "mean":
            columns.append(_statistic_column(name, detail, meanings[name], means))
        else:
            columns.append(Column(name, why=objections[name] or _NO_MEANING, basis="name"))
    return _without_rivals(columns)


def _mean_column(name: str, detail: str, meaning: ColumnName) -> Column:
    assert meaning.quantity
    return Column(
        name,
        meaning.quantity,
        why="by its unit" if meaning.by_unit else "by its name",
        basis="unit" if meaning.by_unit else "name",
        unit=stated_unit(kind_of(meaning.quantity), detail, name),
        height=meaning.height,
        boom=meaning.boom,
        remote=bool(re.search(REMOTE, name)),
    )


def _statistic_column(name: str, detail: str, meaning: ColumnName, means: Mapping[str, ColumnName]) -> Column:
    owner = _owner(meaning, means)
    if owner is None and meaning.statistic == "gust" and meaning.quantity in (None, "speed"):
        unit = stated_unit("speed", detail, name)
        return Column(name, "gust", "by its name", "name", unit=unit, height=meaning.height)
    if owner is None:
        return Column(name, why=f"a {meaning.statistic} by its name, but of no one sensor", basis="name")
    quantity = means[owner].quantity or "speed"
    is_derived = meaning.statistic in ("ti", "quality")
    if is_derived and quantity != "speed":
        return Column(name, why=_NO_MEANING, basis="name")
    unit = stated_unit(meaning.statistic if is_derived else kind_of(quantity), detail, name)
    return Column(name, meaning.statistic, "by its name", "name", of=owner, unit=unit)


def _without_rivals(columns: list[Column]) -> list[Column]:
    """If two columns could be the same statistic of a sensor, neither is used."""
    claims = Counter((column.of, column.role) for column in columns if column.of)
    result = []
    for column in columns:
        if column.of and claims[column.of, column.role] > 1:
            column = column.dropped(f"another column could be the {column.role} of {column.of!r} too")
        result.append(column)
    return result


def _in_context(meanings: dict[str, ColumnName]) -> dict[str, ColumnName]:
    """The meaning of each column in the light of the other columns."""
    measured = {meaning.quantity for meaning in meanings.values() if meaning.statistic == "mean"}
    for name, meaning in meanings.items():
        if _stands_for_speed(meaning, measured):
            meanings[name] = replace(meaning, quantity="speed")
    # U, V or W is a component only beside the other horizontal one.
    has_components = {"u", "v"} <= measured
    return {
        name: meaning for name, meaning in meanings.items() if has_components or meaning.quantity not in ("u", "v", "w")
    }


def _stands_for_speed(meaning: ColumnName, measured: set[str | None]) -> bool:
    """U or V alone is a speed, not a sonic's component; so is a bare "mean".

    A mean is taken so only if no other column is a mean speed. ``measured`` is the quantities that have a mean.
    """
    is_lone_component = meaning.quantity in ("u", "v") and not {"u", "v"} <= measured
    if meaning.statistic != "mean":
        return is_lone_component
    return "speed" not in measured and (is_lone_component or meaning.quantity is None)


def _owner(meaning: ColumnName, means: Mapping[str, ColumnName]) -> str | None:
    """The mean that a statistic belongs to: the one with the same name, or else the only one that is compatible."""
    wanted = replace(meaning, statistic="mean", quantity=meaning.quantity or "speed")
    same = [name for name, mean in means.items() if mean == wanted]
    if len(same) == 1:
        return same[0]
    compatible = [name for name, mean in means.items() if _is_compatible(wanted, mean)]
    return compatible[0] if len(compatible) == 1 else None


def _is_compatible(wanted: ColumnName, mean: ColumnName) -> bool:
    """Whether ``mean`` agrees with all that ``wanted`` states."""
    return (
        wanted.quantity == mean.quantity
        and wanted.height in (None, mean.height)
        and wanted.boom in (None, mean.boom)
        and wanted.rest in ("", mean.rest)
    )
