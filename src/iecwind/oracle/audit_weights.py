"""Audit of the fatigue weights against the distribution of the mean wind speed."""

import math
from collections import defaultdict
from itertools import pairwise
from typing import NamedTuple

from .manifest import Case, Manifest
from .report import Log, show
from .stated import LARGEST, NOT_NEGATIVE, bounded

_TOLERANCE = 1e-6
_ROUNDING = 1e-11


class _Share(NamedTuple):
    low: float
    high: float
    weight: float
    case: Case


def audit_weights(log: Log, manifest: Manifest) -> None:
    dlcs: dict[str, dict[float, list[_Share]]] = defaultdict(lambda: defaultdict(list))
    for case in manifest.cases:
        if case.get("weight") is not None and (read := _read_share(log, case, manifest)):
            speed, share = read
            dlcs[show(case.get("dlc"))][round(speed, 6)].append(share)
    for case in manifest.cases:
        if case.get("weight") is None:
            _audit_unweighted(log, case, dlcs.get(show(case.get("dlc")), {}))
    for dlc, speeds in dlcs.items():
        for speed, shares in speeds.items():
            _audit_bin(log, manifest, f"DLC {dlc} at {speed:g} m/s", shares)
        firsts = sorted((shares[0] for shares in speeds.values()), key=lambda share: share.low)
        for below, above in pairwise(firsts):
            if above.low < below.high - _TOLERANCE:
                expected = f"at least {below.high:g}, where the bin below it in DLC {dlc} ends"
                above.case.differs(log, "bin_low", expected)


def _audit_unweighted(log: Log, case: Case, bins: dict[float, list[_Share]]) -> None:
    speed = bounded(case.get("wind_speed"), NOT_NEGATIVE)
    if speed is not None and round(speed, 6) in bins:
        case.differs(log, "weight", "a share of its bin, as the other cases at that speed have")


def _read_share(log: Log, case: Case, manifest: Manifest) -> tuple[float, _Share] | None:
    if case.get("analysis") not in ("fatigue", "both"):
        case.differs(log, "weight", "nothing, as the analysis is not for fatigue")
        return None
    numbers = []
    for key in ("wind_speed", "bin_low", "bin_high", "weight"):
        number = bounded(case.get(key), (-LARGEST, LARGEST) if key == "bin_low" else NOT_NEGATIVE)
        if number is None:
            case.differs(log, key, "a number, 0 or more")
            return None
        numbers.append(number)
    speed, low, high, weight = numbers
    nearest = speed
    if manifest.order and case.get("state") == "operating":
        cut_in, cut_out = manifest.order.cut_in, manifest.order.cut_out
        if low < cut_in - _TOLERANCE or high > cut_out + _TOLERANCE:
            log.note(f"DLC {show(case.get('dlc'))} counts production outside cut-in to cut-out; gen corrects that")
        else:
            # A turbine does not operate outside these speeds, so a case there has the bin at their edge.
            nearest = min(max(speed, cut_in), cut_out)
    if not low - _TOLERANCE <= nearest <= high + _TOLERANCE:
        case.differs(log, "wind_speed", f"within its bin, {low:g} to {high:g}")
    return speed, _Share(low, high, weight, case)


def _audit_bin(log: Log, manifest: Manifest, where: str, shares: list[_Share]) -> None:
    first = shares[0]
    for share in shares[1:]:
        for key, edge, found in (("bin_low", first.low, share.low), ("bin_high", first.high, share.high)):
            if abs(found - edge) > _TOLERANCE:
                share.case.differs(log, key, f"{edge:g}, as elsewhere in {where}")
    if manifest.weibull is None:
        first.case.differs(log, "weight", "nothing, as the set states no distribution of speeds")
        return
    scale, shape = manifest.weibull
    low, high = (math.exp(-math.pow(max(edge, 0) / scale, shape)) for edge in (first.low, first.high))
    total = math.fsum(share.weight for share in shares)
    if abs(total - (low - high)) > _TOLERANCE:
        log.add(manifest.path.name, "weight", f"a sum of {low - high:.8f}", f"{total:.8f} ({where})")
        return
    equal = total / len(shares)
    for share in shares:
        if not math.isclose(share.weight, equal, rel_tol=_TOLERANCE, abs_tol=_ROUNDING):
            share.case.differs(log, "weight", f"{equal:.8g}, an equal share of {where}")
