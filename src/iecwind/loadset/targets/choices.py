"""Which settings go with which solver."""

from iecwind.core.case import SOLVERS
from iecwind.core.errors import InputError, require_choice
from iecwind.loadset.parts import Solver
from iecwind.loadset.settings import Settings

_OF_THE_MODEL = ("model", "controller", "operating_table")
_OF_THE_UNIFORM_FILES = ("openfast", "upflow_column", "dt", "decimals")


def solver_of(settings: Settings) -> tuple[Solver, list[str]]:
    """Refuse what the chosen solver cannot be given, and name what it would not see."""
    name = settings.target.strip().lower()
    require_choice("target", name, SOLVERS)
    for key in ("htc", "htc_root"):
        if getattr(settings, key) and name != "hawc2":
            raise InputError(f"{key} belongs to HAWC2, and the target is {name}; set target to hawc2")
    solver = Solver(
        name=name,
        htc=settings.htc,
        root=settings.htc_root,
        folder=settings.output,
        fixed_pitch=bool(settings.fixed_pitch),
    )
    if name == "openfast":
        return solver, []
    _refuse_unusable(settings, solver)
    notices = []
    unseen = [key for key in _OF_THE_UNIFORM_FILES if getattr(settings, key) != getattr(Settings, key)]
    if unseen:
        notices.append(f"Nothing that {solver.title} reads is changed by {', '.join(unseen)}.")
    if settings.lean:
        notices.append(f"For {solver.title}, lean only ends a run {settings.after_stop:g} s after a stop BEGINS.")
    return solver, notices


def _refuse_unusable(settings: Settings, solver: Solver) -> None:
    title = solver.title
    stated = [key for key in _OF_THE_MODEL if getattr(settings, key)]
    if settings.key_tables():
        stated.append("keys")
    if stated:
        hint = "; a HAWC2 model goes to htc" if solver.name == "hawc2" else ""
        raise InputError(f"{stated[0]} is for an OpenFAST model, and the target is {title}; remove it{hint}")
    if settings.units.lower() == "english":
        raise InputError(f"units is english, and {title} takes SI only; set units to si")
    if settings.direction:
        raise InputError(
            f"direction turns the wind and the nacelle together, and iecwind cannot turn the nacelle in {title}; "
            "remove it, or turn the wind alone with yaw"
        )
    if settings.series and solver.name == "hawc2":
        raise InputError(
            f"{settings.series}: iecwind knows no way to give HAWC2 a uniform series; "
            "give a turbulent record as measured, whose boxes pass through it"
        )
    if settings.htc and settings.turbine is None and settings.diameter is None:
        raise InputError(
            f"{settings.htc}: iecwind does not read the rotor from an htc, and the gusts and boxes depend on it; "
            "give turbine, or hub_height and diameter"
        )
    if (settings.htc or settings.htc_root) and settings.output is None:
        raise InputError("with htc or htc_root, the settings need output: the paths in the htc files lead there")
