"""Audit of a manifest's cases, which also tells what each file has to hold."""

import posixpath
from dataclasses import dataclass, field

from .codes import CodeError, EditionError, is_series, read_code
from .manifest import BOX_ENDINGS, Case, Manifest, is_box
from .report import Log, show
from .standard import Condition
from .stated import LARGEST, bounded
from .text import is_close, is_number, to_number
from .turbulence import Turbulence

_MANN_TOLERANCE = 0.002  # of a σ that takes an integral of the tensor


@dataclass
class Use:
    """What the cases ask of one wind file, TurbSim input or order for a box. A series has no `condition`."""

    code: str
    condition: Condition | None
    wind_file: str
    inflow_files: set[str] = field(default_factory=set)
    seeds: set[int] = field(default_factory=set)


def audit_cases(log: Log, manifest: Manifest) -> dict[str, Use]:
    """Return the uses by the name of the file that defines the wind."""
    uses: dict[str, Use] = {}
    for case in manifest.cases:
        _audit_yaw(log, case, manifest.direction)
        try:
            order = None if is_series(case.code) else manifest.order
            condition = read_code(case.code, order) if order else None
        except EditionError as error:
            case.differs(log, "code", str(error))
        except CodeError:
            case.differs(log, "code", "a condition code with a positive hub speed")
        else:
            _audit_wind(log, case, condition)
            _add_use(log, manifest, case, condition, uses)
    _audit_own_level(log, manifest, uses)
    return uses


def _audit_own_level(log: Log, manifest: Manifest, uses: dict[str, Use]) -> None:
    """One αε^(2/3) gives one σ, which cannot be right for several speeds or for an extreme wind."""
    conditions = [use.condition for use in uses.values() if use.condition and use.condition.turbulent]
    winds = sorted({f"{condition.model} at {condition.hub_speed:g} m/s" for condition in conditions})
    if manifest.turbulence and manifest.turbulence.has_own_level and winds and (winds[1:] or winds[0][:3] != "NTM"):
        log.add(manifest.path.name, "mann_alpha_epsilon", "the NTM at one speed", show(", ".join(winds)))


def _audit_yaw(log: Log, case: Case, direction: float) -> None:
    keys = [key for key in ("nac_yaw", "yaw_neut") if case.get(key) is not None]
    if not keys:
        return
    yaw = bounded(case.get("yaw"), (-LARGEST, LARGEST))
    if yaw is None:
        case.differs(log, "yaw", "a number")
        return
    wrapped = 180 - round(180 - (yaw - direction), 9) % 360
    for key in keys:
        if not is_number(case.get(key), wrapped):
            case.differs(log, key, wrapped)


def _audit_wind(log: Log, case: Case, condition: Condition | None) -> None:
    model = condition.model if condition else "series"
    if show(case.get("model")).upper() != model.upper():
        case.differs(log, "model", model)
    if condition:
        for key, expected in (("wind_speed", condition.hub_speed), ("shear", condition.exponent)):
            if not is_number(case.get(key), expected):
                case.differs(log, key, expected)


def _add_use(log: Log, manifest: Manifest, case: Case, condition: Condition | None, uses: dict[str, Use]) -> None:
    turbulence = manifest.turbulence if condition and condition.turbulent else None
    key, kind = "wind_file", "a wind file"
    if turbulence:
        key, kind = (
            ("box_order", "an order for a box") if turbulence.has_orders else ("turbsim_file", "a TurbSim input")
        )
    name, inflow_file = case.get(key), case.get("inflow_file")
    if not isinstance(name, str) or is_box(name):
        case.differs(log, key, f"the name of {kind}")
        return
    other = "turbsim_file" if key == "box_order" else "box_order"
    if case.get(other) is not None:
        case.differs(log, other, None)
    wind_file = posixpath.splitext(name)[0] + BOX_ENDINGS[manifest.target] if turbulence else name
    use = uses.setdefault(name, Use(case.code, condition, wind_file))
    if use.condition != condition or (condition is None and use.code != case.code):
        case.differs(log, key, f"a file for {show(case.code)}", f"{name}, also used for {use.code}")
        return
    if condition and turbulence:
        _audit_turbulent(log, case, condition, turbulence, use)
    if manifest.target != "openfast":
        return
    if isinstance(inflow_file, str):
        use.inflow_files.add(inflow_file)
    elif turbulence or not manifest.basics.english:
        case.differs(log, "inflow_file", "a file name")


def _audit_turbulent(log: Log, case: Case, condition: Condition, turbulence: Turbulence, use: Use) -> None:
    # HAWC2 turns every name into lower case.
    order_name = f"{case.code.lower() if turbulence.target == 'hawc2' else case.code}.toml"
    if turbulence.has_orders and case.get("box_order") != order_name:
        case.differs(log, "box_order", order_name)
    elif not turbulence.has_orders and posixpath.basename(use.wind_file).upper() != f"{case.code}.BTS":
        case.differs(log, "turbsim_file", f"{case.code}.inp")
    elif case.get("wind_file") != use.wind_file:
        maker = "iecwind turb" if turbulence.has_orders else "TurbSim"
        case.differs(log, "wind_file", f"{use.wind_file}, which {maker} will write")
    sigma = turbulence.sigma(condition)
    if sigma is None:
        case.differs(log, "wind_speed", "within the speeds of ti_table")
    elif turbulence.has_own_level:
        if not abs((to_number(case.get("sigma")) or 0.0) - sigma) <= _MANN_TOLERANCE * sigma:
            case.differs(log, "sigma", f"{sigma:.4g}, for mann_alpha_epsilon")
    elif not is_close(case.get("sigma"), sigma):
        case.differs(log, "sigma", sigma)
    seed = bounded(case.get("seed"), (-(2**31), 2**31 - 1))
    if seed is None or not seed.is_integer():
        case.differs(log, "seed", "a whole number of 32 bits")
    else:
        use.seeds.add(int(seed))
