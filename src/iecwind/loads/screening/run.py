"""One run held against its case."""

from collections.abc import Iterable

import numpy as np

from iecwind.core.case import Case
from iecwind.core.output import Output
from iecwind.loads.screening.events import check_event
from iecwind.loads.screening.findings import Findings, Flag, Lacking, Order, Screening, Skipped
from iecwind.loads.screening.production import check_production
from iecwind.loads.screening.signals import read_signals
from iecwind.loads.screening.standstill import check_standstill
from iecwind.loads.screening.wind import check_wind
from iecwind.simulation.openfast.log import read_warnings


def screen(case: Case, order: Order, output: Output) -> Screening:
    """Every check that belongs to the case. ``output`` is whole: it has every channel and the start-up time."""
    if output.program != "OpenFAST":
        return Screening(is_done=False)
    signals = read_signals(output)
    by_hand = not output.path.with_suffix(".stamp").is_file()
    checks = (check_production, check_event) if case.is_operating else (check_standstill,)
    findings = [finding for check in checks for finding in check(case, order, signals)]
    findings += check_wind(case, order, signals, by_hand)
    findings += _check_log(output)
    findings = [_explained(finding, output) if isinstance(finding, Lacking) else finding for finding in findings]
    return Screening(
        flags=_by_kind(finding for finding in findings if isinstance(finding, Flag)),
        skipped=tuple(finding for finding in findings if isinstance(finding, Skipped)),
        lacking=tuple(finding for finding in findings if isinstance(finding, Lacking)),
    )


def _explained(lack: Lacking, output: Output) -> Lacking | Skipped:
    """A channel that the output has, but with values of no use, is not one to add."""
    for name, values in zip(output.names, output.values, strict=True):
        if name.lower() == lack.channel.lower() and not np.isfinite(values).all():
            return Skipped(lack.check, f"{name} is not finite")
    return lack


def _check_log(output: Output) -> Findings:
    log_file = output.path.with_suffix(".log")
    if not log_file.is_file():
        yield Skipped("OpenFAST's warnings", "no .log lies beside the output")
        return
    try:
        warnings = read_warnings(log_file)
    except OSError:
        yield Skipped("OpenFAST's warnings", "the .log cannot be read")
        return
    for text, count in warnings.items():
        yield Flag("openfast", f'the log says "{text}" {"once" if count == 1 else f"{count} times"}')


def _by_kind(flags: Iterable[Flag]) -> dict[str, str]:
    evidence: dict[str, list[str]] = {}
    for flag in flags:
        evidence.setdefault(flag.kind, []).append(flag.evidence)
    return {kind: "; ".join(texts) for kind, texts in evidence.items()}
