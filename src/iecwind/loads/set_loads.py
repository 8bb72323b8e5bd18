"""A set's outputs reduced to lifetime DELs and design loads, with nothing passed over in silence."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from iecwind.core.errors import InputError, require_range
from iecwind.formats.manifest import read_manifest
from iecwind.loads import extremes
from iecwind.loads.channels import UnknownChannelError, unit_key
from iecwind.loads.fatigue import YEAR, Convention
from iecwind.loads.lifetime import Exposure, exposure, lifetime_loads
from iecwind.loads.set_cases import Case, Climate, grouped, read_case, read_climate
from iecwind.loads.summary import Job, Row, Summary, summarise_all
from iecwind.simulation.stamp import freshness

Results = Iterable[Summary | InputError]

_UNCHECKED = "Some of the model's files are not where the set looks for them, so a change to them would go unseen."


@dataclass(frozen=True)
class Choices:
    """What shapes a set's results. ``events`` gives occurrences a year by DLC; ``start`` replaces each case's own."""

    convention: Convention = field(default_factory=Convention)
    channels: tuple[str, ...] = ()
    dlcs: tuple[str, ...] = ()
    events: Mapping[str, float] = field(default_factory=dict)
    years: float = 20.0
    start: float | None = None
    partial: bool = False
    every_del: bool = False


@dataclass
class SetLoads:
    """The results. ``gaps`` says, by case id, why an output is of no use; ``coverage`` is a share of the lifetime."""

    folder: Path
    choices: Choices
    cases: list[Case]
    plan: Exposure
    summaries: dict[str, Summary] = field(default_factory=dict)
    gaps: dict[str, str] = field(default_factory=dict)
    lifetime: list[Row] = field(default_factory=list)
    coverage: float | None = None
    extremes: list[Row] = field(default_factory=list)
    by_dlc: list[Row] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    lifetime_notes: list[str] = field(default_factory=list)
    extreme_notes: list[str] = field(default_factory=list)

    @property
    def all_notes(self) -> list[str]:
        """The notes on the set, on its lifetime DELs and on its extremes."""
        return [*self.notes, *self.lifetime_notes, *self.extreme_notes]

    @property
    def is_partial(self) -> bool:
        """Whether figures are given although outputs are lacking."""
        return self.choices.partial and bool(self.gaps)

    def summary(self) -> dict[str, object]:
        """What a reader must know before trusting the figures."""
        return {"partial": self.is_partial, "coverage": self.coverage, "unusable": self.gaps, "left_out": self.left_out}

    @property
    def left_out(self) -> dict[str, str]:
        """The cases that were never meant to run, and why."""
        return {case.id: case.left_out for case in self.cases if case.left_out}


def set_loads(
    folder: Path,
    choices: Choices | None = None,
    workers: int = 1,
    progress: Callable[[Results, int], Results] = lambda results, _: results,
) -> SetLoads:
    """Reduce the outputs of the set in ``folder``. A figure that lacks a case is withheld, unless ``partial``."""
    choices = choices or Choices()
    require_range("the lifetime", choices.years, 0.01, 1000, "years")
    content = read_manifest(folder).only(choices.dlcs)
    cases, climate = [read_case(entry, folder) for entry in content.cases], read_climate(content)
    result = SetLoads(folder, choices, cases, exposure(cases, climate, choices.events))
    counted, jobs = set(result.plan.ids), {}
    for case, entry in zip(cases, content.cases, strict=True):
        if case.left_out:
            continue
        if (path := case.output(folder)) is None:
            result.gaps[case.id] = "missing: it has no .outb or .out"
        elif (state := freshness(folder, entry, path)) == "stale":
            result.gaps[case.id] = "stale: its run did not finish, or its inputs have changed since"
        else:
            if state == "unchecked" and _UNCHECKED not in result.notes:
                result.notes.append(_UNCHECKED)
            slopes = choices.convention.slopes if choices.every_del or case.id in counted else ()
            jobs[case.id] = Job(path, choices.channels, slopes, _start(case, choices.start), case.run_time)
    lacking = None
    for name, outcome in zip(jobs, progress(summarise_all(list(jobs.values()), workers), len(jobs)), strict=True):
        if isinstance(outcome, Summary):
            result.summaries[name] = outcome
        else:
            lacking = outcome if isinstance(outcome, UnknownChannelError) else lacking
            result.gaps[name] = str(outcome).replace(str(jobs[name].path), jobs[name].path.suffix, 1).split("; did")[0]
    if lacking and not result.summaries:
        raise lacking
    if spiky := [name for name, summary in result.summaries.items() if summary.has_spikes]:
        named = ", ".join(spiky[:10]) + (f" and {len(spiky) - 10} more" if len(spiky) > 10 else "")
        result.notes.append(f"WARNING: the loads of {named} have spikes of one time step, as from a numerical fault.")
    _keep_common_channels(result)
    _add_lifetime(result)
    _add_extremes(result, climate)
    return result


def _start(case: Case, given: float | None) -> float:
    if given is None:
        return case.analysis_start
    if case.onset is not None and given > max(case.onset, case.analysis_start):
        raise InputError(
            f"--start {given:g} would drop the gust or event of {case.id}, which begins at {case.onset:g} s; "
            "--dlc can leave that load case out"
        )
    return given


def _keep_common_channels(result: SetLoads) -> None:
    layouts = list(dict.fromkeys((summary.names, summary.units) for summary in result.summaries.values()))
    if len(layouts) < 2:
        return
    keys = [dict(zip(names, map(unit_key, units), strict=True)) for names, units in layouts]
    common = {n: u for n, u in zip(*layouts[0], strict=True) if all(key.get(n) == unit_key(u) for key in keys)}
    if not common:
        raise InputError(f"{result.folder}: its outputs have no channel in common")
    if dropped := [name for name in dict.fromkeys(name for key in keys for name in key) if name not in common]:
        result.notes.append(f"Left out, since some outputs lack them or have another unit: {', '.join(dropped)}.")
    names, units = tuple(common), tuple(common.values())
    result.summaries = {name: summary.only(names, units) for name, summary in result.summaries.items()}


def _usable(result: SetLoads, ids: Sequence[str], what: str, notes: list[str]) -> bool:
    """Whether to give a figure that depends on these cases. Notes say why not, or that it is partial."""
    absent = sum(name in result.gaps for name in ids)
    if not absent:
        return bool(ids)
    lack = f"{absent} of {len(ids)} cases have no usable output"
    usable = result.choices.partial and absent < len(ids)
    notes.append(f"PARTIAL {what}: {lack}." if usable else f"No {what}: {lack}.")
    return usable


def _add_lifetime(result: SetLoads) -> None:
    plan, choices, notes = result.plan, result.choices, result.lifetime_notes
    if not plan.ids:
        notes.append("No lifetime DELs: they need a fatigue DLC without an event, such as 1.2.")
    if _usable(result, plan.ids, "lifetime DELs", notes):
        loads = lifetime_loads(plan, result.summaries, choices.convention, choices.years)
        used = [result.summaries[name] for name in plan.ids if name in result.summaries]
        result.lifetime = [
            {"channel": name, "unit": unit, **dict(zip(choices.convention.columns, values, strict=True))}
            for name, unit, values in zip(used[0].names, used[0].units, loads.tolist(), strict=True)
        ]
        result.coverage = sum(share for name, share in plan.shares.items() if name in result.summaries)
        windows = ", ".join(dict.fromkeys(f"{summary.start:g} to {summary.end:g} s" for summary in used))
        notes += [
            choices.convention.describe(choices.years * YEAR, f"{choices.years:g} years, from windows of {windows}"),
            f"The weights cover {100 * result.coverage:.1f} % of the lifetime; they are not renormalised, "
            "so the rest does no damage.",
        ]
    notes += plan.notes


def _add_extremes(result: SetLoads, climate: Climate) -> None:
    ultimate, notes = [case for case in result.cases if case.statistic and not case.left_out], result.extreme_notes
    for cases in grouped(ultimate, lambda case: (case.row, case.statistic, case.safety_factor)).values():
        if _usable(result, [case.id for case in cases], f"extremes of DLC {cases[0].row}", notes):
            rows, more = extremes.row_extremes(cases, result.summaries, climate)
            result.by_dlc += rows
            notes += more
    if not ultimate:
        notes.append("No extreme loads: they need an ultimate DLC, such as 1.3.")
    if _usable(result, [case.id for case in ultimate], "extreme loads over all DLCs", notes):
        result.extremes = extremes.envelope(result.by_dlc)
    if result.by_dlc:
        notes += [f"From DLC {', '.join(dict.fromkeys(row['row'] for row in result.by_dlc))}.", extremes.METHOD]
    if skipped := dict.fromkeys(case.row for case in result.cases if case.statistic and case.left_out):
        notes.append(f"Cases of DLC {', '.join(skipped)} were left out of the set, so their loads are unknown.")
