"""Audit of one TurbSim input against the wind that its code names."""

from .grid import Grid, audit_grid
from .order import Order
from .report import Log, show
from .standard import Condition
from .text import is_close
from .turbsim import COHERENCE, TurbSimInput, finite, whole
from .turbsim_wind import RefusedError, hub_wind
from .turbulence import Turbulence

_STANDARD = {"4": "1-ED3", "3": "1-ED3", "2": "1-ED2", "61400-2": "2"}
_SPECTRA = {"kaimal": "IECKAI", "von-karman": "IECVKM"}
_FLAGS = {"WrADFF": True, "WrADTWR": True, "WrACT": False}


def audit_turbsim(
    log: Log, name: str, given: TurbSimInput, condition: Condition, order: Order, turbulence: Turbulence
) -> None:
    log.files += 1
    _audit_wind(log, name, given, condition, turbulence.sigma(condition))
    _audit_settings(log, name, given, order, turbulence)
    numbers = given.numbers
    counts = int(numbers["NumGrid_Y"]), int(numbers["NumGrid_Z"])
    grid = Grid(numbers["GridWidth"], numbers["GridHeight"], *counts)
    audit_grid(log, name, grid, order.turbine, turbulence.overhang, turbulence.margin)


def stream(given: TurbSimInput) -> int:
    """What sets the random numbers apart. RanLux drops the sign of its seed."""
    seed = int(given.numbers["RandSeed1"])
    return abs(seed) if given.words["RandSeed2"].strip() == "RANLUX" else seed


def _audit_wind(log: Log, name: str, given: TurbSimInput, condition: Condition, sigma: float | None) -> None:
    exponent = finite(given.words["PLExp"])
    if not is_close(exponent, condition.exponent):
        log.add(name, "PLExp", show(condition.exponent), show(given.words["PLExp"]))
    try:
        wind = hub_wind(given, condition.exponent if exponent is None else exponent)
    except RefusedError as error:
        log.add(name, error.key, error.wanted, error.found)
        return
    edition = condition.turbine.edition
    if wind.edition.older != edition.older:
        expected = f"{_STANDARD[edition.name]}, for the length scale and coherence of edition {edition.name}"
        log.add(name, "IECstandard", expected, show(given.words["IECstandard"]))
    if not is_close(wind.speed, condition.hub_speed):
        log.add(name, "hub speed", f"{condition.hub_speed:.7g}", f"{wind.speed:.7g}")
    if sigma is not None and not is_close(wind.sigma, sigma):
        log.add(name, "sigma", f"{sigma:.7g}", f"{wind.sigma:.7g}")


def _audit_settings(log: Log, name: str, given: TurbSimInput, order: Order, turbulence: Turbulence) -> None:
    for key, flag in _FLAGS.items():
        if given.flags[key] != flag:
            log.add(name, key, str(flag), str(given.flags[key]))
    words = {"TurbModel": _SPECTRA[turbulence.model], "WindProfileType": "PL", "UsableTime": "ALL"}
    for key, word in {**words, **dict.fromkeys(COHERENCE, "DEFAULT")}.items():
        if given.words[key] != word:
            log.add(name, key, word, show(given.words[key]))
    if (second := given.words["RandSeed2"].strip()) not in ("RANLUX", "RNSNLW") and whole(second) is None:
        log.add(name, "RandSeed2", "RanLux, RNSNLW or a whole number", show(second))
    for key, number in (
        ("ScaleIEC", turbulence.scale_iec),
        ("NumGrid_Z", turbulence.grid.nz),
        ("NumGrid_Y", turbulence.grid.ny),
        ("TimeStep", turbulence.box_dt),
        ("AnalysisTime", turbulence.box_length),
        ("HubHt", order.turbine.hub_height),
        ("GridHeight", turbulence.grid.height),
        ("GridWidth", turbulence.grid.width),
        ("VFlowAng", order.slope),
        ("HFlowAng", 0.0),
    ):
        if not is_close(given.numbers[key], number):
            log.add(name, key, show(number), show(given.numbers[key]))
    if abs(order.slope) > 45:
        log.add(name, "VFlowAng", "at most 45 degrees, TurbSim's limit", show(order.slope))
    turbulence.note_repeats(log, order.start)
