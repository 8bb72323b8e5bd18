"""A set's outputs reduced to lifetime DELs and design loads, with nothing passed over in silence."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path

from iecwind.core.case import SOLVERS, Case, Program
from iecwind.core.errors import InputError, require_range, some
from iecwind.formats.manifest import read_manifest
from iecwind.formats.outputs import require_readers
from iecwind.loads import extremes
from iecwind.loads.channel_names import UnknownChannelError
from iecwind.loads.channels import unit_key
from iecwind.loads.clock import Span
from iecwind.loads.exclusions import Exclusion, reasons_by_case, statistic_notes, without_excluded
from iecwind.loads.fatigue import YEAR, Convention
from iecwind.loads.finding import SetOutputs, find_set_outputs
from iecwind.loads.flags import flag_cell, screening_notes
from iecwind.loads.lifetime import Exposure, exposure, lifetime_loads
from iecwind.loads.reading_notes import set_notes
from iecwind.loads.screening.findings import Order, read_order
from iecwind.loads.screening.run import screen
from iecwind.loads.set_cases import Climate, grouped, onset, read_climate, statistic_of, table_row
from iecwind.loads.summary import Job, Row, Summary, summarise_all
from iecwind.loads.sweeps import mixture_notes, sweep_notes
from iecwind.simulation.openfast.stamp import freshness

Results = Iterable[Summary | InputError]

_UNCHECKED = "Some of the model's files are not where the set looks for them, so a change to them would go unseen."


@dataclass(frozen=True)
class Choices:
    """What shapes a set's results. ``events`` gives occurrences a year by DLC; ``start`` replaces each case's own.

    ``results`` is the folder of the outputs, if they are not where the set expects them.
    """

    convention: Convention = field(default_factory=Convention)
    channels: tuple[str, ...] = ()
    dlcs: tuple[str, ...] = ()
    events: Mapping[str, float] = field(default_factory=dict)
    years: float = 20.0
    start: float | None = None
    partial: bool = False
    every_del: bool = False
    exclusions: tuple[Exclusion, ...] = ()
    results: Path | None = None


@dataclass
class SetLoads:
    """The results. ``coverage`` is a share of the lifetime.

    By case id, ``gaps`` says why an output is of no use, and ``excluded`` why the user leaves a case out.
    """

    folder: Path
    choices: Choices
    cases: list[Case]
    plan: Exposure
    excluded: dict[str, str]
    program: Program = "OpenFAST"
    jobs: dict[str, Job] = field(default_factory=dict)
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
        return {
            "partial": self.is_partial,
            "coverage": self.coverage,
            "unusable": self.gaps,
            "left_out": self.left_out,
            "flagged": self.flagged,
            "excluded": self.excluded,
            "not_screened": [name for name, summary in self.summaries.items() if not summary.screening.is_done],
        }

    @property
    def flagged(self) -> dict[str, dict[str, str]]:
        """The runs that contradict their cases, with the evidence for each flag."""
        return {name: summary.screening.flags for name, summary in self.summaries.items() if summary.screening.flags}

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
    whole = read_manifest(folder)
    manifest = whole.only(choices.dlcs)
    climate = read_climate(manifest)
    order = read_order(folder, manifest)
    excluded = reasons_by_case(choices.exclusions, manifest.cases)
    plan = without_excluded(exposure(manifest.cases, climate, choices.events), manifest.cases, excluded)
    result = SetLoads(folder, choices, manifest.cases, plan, excluded, SOLVERS[manifest.target])
    result.jobs = _jobs(result, order, find_set_outputs(folder, whole, choices.results))
    require_readers(job.path for job in result.jobs.values())
    outcomes = progress(summarise_all(list(result.jobs.values()), workers), len(result.jobs))
    _add_summaries(result, outcomes)
    _warn_of_spikes(result)
    _note_screening(result)
    _keep_common_channels(result)
    _add_lifetime(result)
    _add_extremes(result, climate, order.slope)
    return result


def _jobs(result: SetLoads, order: Order, outputs: SetOutputs) -> dict[str, Job]:
    """A job for each case that has a current output. The other cases become gaps."""
    choices = result.choices
    in_lifetime = set(result.plan.ids)
    result.notes += outputs.notes
    jobs = {}
    for case in result.cases:
        if case.left_out or case.id in result.excluded:
            continue
        path = outputs.paths.get(case.id)
        if path is None:
            result.gaps[case.id] = outputs.gaps[case.id]
            continue
        state = freshness(result.folder, case, path)
        if state == "stale":
            result.gaps[case.id] = "stale: its run did not finish, or its inputs have changed since"
            continue
        if state == "unchecked" and _UNCHECKED not in result.notes:
            result.notes.append(_UNCHECKED)
        slopes = choices.convention.slopes if choices.every_del or case.id in in_lifetime else ()
        start = _start(case, choices.start)
        check = partial(screen, replace(case, analysis_start=start), order)
        jobs[case.id] = Job(path, choices.channels, slopes, start, Span(case.analysis_start, case.run_time), check)
    return jobs


def _start(case: Case, given: float | None) -> float:
    if given is None:
        return case.analysis_start
    begins = onset(case)
    if begins is not None and given > max(begins, case.analysis_start):
        raise InputError(
            f"--start {given:g} would drop the gust or event of {case.id}, which begins at {begins:g} s; "
            "--dlc can leave that load case out"
        )
    return given


def _add_summaries(result: SetLoads, outcomes: Results) -> None:
    """An output that cannot be used becomes a gap. A channel that no output has is the user's mistake."""
    unknown_channel = None
    for (name, job), outcome in zip(result.jobs.items(), outcomes, strict=True):
        if isinstance(outcome, Summary):
            result.summaries[name] = outcome
            continue
        if isinstance(outcome, UnknownChannelError):
            unknown_channel = outcome
        # The id names the case, so neither its path nor a guess at a channel is repeated for each.
        reason = str(outcome).removeprefix(str(job.path).removesuffix(job.path.suffix))
        result.gaps[name] = reason.split("; did")[0]
    if unknown_channel and not result.summaries:
        raise unknown_channel


def _warn_of_spikes(result: SetLoads) -> None:
    spiky = [name for name, summary in result.summaries.items() if summary.has_spikes]
    if spiky:
        named = some(spiky)
        result.notes.append(f"WARNING: the loads of {named} have spikes of one time step, as from a numerical fault.")


def _note_screening(result: SetLoads) -> None:
    result.notes += screening_notes(result.summaries)
    for reason, cases in grouped(result.cases, lambda case: result.excluded.get(case.id)).items():
        if reason:
            result.notes.append(f"EXCLUDED {', '.join(case.id for case in cases)}: {reason}")


def _keep_common_channels(result: SetLoads) -> None:
    result.notes += set_notes(result.summaries)
    layouts = list(dict.fromkeys((summary.names, summary.units) for summary in result.summaries.values()))
    if len(layouts) < 2:
        return
    unit_tables = [dict(zip(names, map(unit_key, units), strict=True)) for names, units in layouts]
    common = {}
    for name, unit in zip(*layouts[0], strict=True):
        if all(table.get(name) == unit_key(unit) for table in unit_tables):
            common[name] = unit
    if not common:
        raise InputError(f"{result.folder}: its outputs have no channel in common that is usable in all")
    explained = set(common).union(*(summary.left_out for summary in result.summaries.values()))
    dropped = dict.fromkeys(name for table in unit_tables for name in table if name not in explained)
    if dropped:
        result.notes.append(f"Left out, since some outputs lack them or have another unit: {', '.join(dropped)}.")
    names = tuple(common)
    units = tuple(common.values())
    result.summaries = {name: summary.only(names, units) for name, summary in result.summaries.items()}


def _usable(result: SetLoads, ids: Sequence[str], what: str) -> tuple[bool, list[str]]:
    """Whether to give a figure that depends on these cases, and a note on why not, or that it is partial."""
    absent = sum(name in result.gaps for name in ids)
    if not absent:
        return bool(ids), []
    lack = f"{absent} of {len(ids)} cases have no usable output"
    if result.choices.partial and absent < len(ids):
        return True, [f"PARTIAL {what}: {lack}."]
    return False, [f"No {what}: {lack}."]


def _counted(result: SetLoads, cases: Sequence[Case]) -> list[str]:
    return [case.id for case in cases if case.id not in result.excluded]


def _add_lifetime(result: SetLoads) -> None:
    plan = result.plan
    convention = result.choices.convention
    years = result.choices.years
    usable, notes = _usable(result, plan.ids, "lifetime DELs")
    if not plan.ids:
        notes.append("No lifetime DELs: they need a fatigue DLC without an event, such as 1.2.")
    if usable:
        loads = lifetime_loads(plan, result.summaries, convention, years)
        used = [result.summaries[name] for name in plan.ids if name in result.summaries]
        flags = flag_cell([name for name in plan.ids if name in result.summaries], result.summaries)
        result.lifetime = [
            {"channel": name, "unit": unit, **dict(zip(convention.columns, values, strict=True)), "flags": flags}
            for name, unit, values in zip(used[0].names, used[0].units, loads.tolist(), strict=True)
        ]
        result.coverage = sum(share for name, share in plan.shares.items() if name in result.summaries)
        windows = ", ".join(dict.fromkeys(f"{summary.start:g} to {summary.end:g} s" for summary in used))
        notes += [
            convention.describe(years * YEAR, f"{years:g} years, from windows of {windows}"),
            f"The weights cover {100 * result.coverage:.1f} % of the lifetime; they are not renormalised, "
            "so the rest does no damage.",
        ]
        counted = set(plan.ids)
        notes += mixture_notes([case for case in result.cases if case.id in counted])
    result.lifetime_notes = notes + plan.notes


def _unitless_notes(result: SetLoads) -> list[str]:
    """HAWC2 gives no unit to what a controller or an actuator passes, although it may be a torque."""
    first = next(iter(result.summaries.values()))
    if result.program != "HAWC2":
        return []
    numbers = [name.split()[0] for name, unit in zip(first.names, first.units, strict=True) if unit in ("", "-")]
    if not numbers:
        return []
    return [f"Channels without a unit take no safety factor and are not extrapolated, even loads: {some(numbers)}."]


def _add_extremes(result: SetLoads, climate: Climate, slope: float) -> None:
    ordered = [case for case in result.cases if statistic_of(case)]
    ultimate = [case for case in ordered if not case.left_out]
    notes = []
    for cases in grouped(ultimate, lambda case: (table_row(case), statistic_of(case), case.safety_factor)).values():
        usable, remarks = _usable(result, _counted(result, cases), f"extremes of DLC {table_row(cases[0])}")
        notes += remarks + statistic_notes(cases, result.excluded)
        if usable:
            rows, remarks = extremes.row_extremes(cases, result.summaries, climate)
            result.by_dlc += rows
            notes += remarks
    if not ultimate:
        notes.append("No extreme loads: they need an ultimate DLC, such as 1.3.")

    usable, remarks = _usable(result, _counted(result, ultimate), "extreme loads over all DLCs")
    notes += remarks
    if usable:
        result.extremes = extremes.envelope(result.by_dlc)
    if result.by_dlc:
        sources = dict.fromkeys(row["row"] for row in result.by_dlc)
        notes += [f"From DLC {', '.join(sources)}.", extremes.METHOD]
        notes += _unitless_notes(result)
        notes += sweep_notes([case for case in ultimate if table_row(case) in sources], slope)
    skipped = dict.fromkeys(table_row(case) for case in ordered if case.left_out)
    if skipped:
        notes.append(f"Cases of DLC {', '.join(skipped)} were left out of the set, so their loads are unknown.")
    result.extreme_notes = notes
