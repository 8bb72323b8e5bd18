"""What can be learnt from a TurbSim input of any version and model, whose box iecwind itself may be unable to make."""

import contextlib
import hashlib
import re
from dataclasses import dataclass, field
from pathlib import Path

from iecwind.core.box import BoxSpec
from iecwind.core.errors import InputError, shown
from iecwind.formats.turbsim_input import IEC_MODELS, OTHER_OUTPUTS, PROFILES, USUAL_COHERENCE, Lines, values_of
from iecwind.formats.turbsim_spec import from_turbsim

# The parts of a box that an input may leave unknown. Without the first, the speed at the hub is unknown too.
PROFILE, INTENSITY, SPECTRA = "the mean profile", "the TI", "the spectra and the coherence"

# In these models a power law with a stated exponent passes through URef at RefHt, as in the IEC models.
_PLAIN_PROFILE_MODELS = "SMOOTH|NWTCUP|GP_LLJ|WF_UPW|WF_07D|WF_14D|USRINP"
_ANY_COHERENCE = dict.fromkeys(USUAL_COHERENCE, "DEFAULT")
_ANY_TURBULENCE = {"TurbModel": "IECKAI", "IECstandard": "1", "IECturbc": "A", "IEC_WindType": "NTM", "ScaleIEC": "0"}
_ANY_PROFILE = {"WindProfileType": "PL", "RefHt": "100", "URef": "10", "PLExp": "0", "Z0": "DEFAULT"}
# Some layouts lack these lines, and then behave as with these values.
_IF_ABSENT = _ANY_COHERENCE | {"ScaleIEC": "0", "ETMc": "DEFAULT", "WrADTWR": "FALSE"}


@dataclass(frozen=True)
class Outline:
    """A box as far as iecwind can describe it. ``unknown`` says why a part of ``spec`` is only a stand-in."""

    spec: BoxSpec
    unknown: dict[str, str] = field(default_factory=dict)


def outline_of(lines: Lines) -> Outline:
    """Raises InputError if not even the grid can be told."""
    lines = lines.with_values({key: value for key, value in _IF_ABSENT.items() if key not in lines.entries})
    try:
        return _outline(lines)
    except KeyError as error:
        raise InputError(f"has no line with the label {error.args[0]}") from None


def _outline(lines: Lines) -> Outline:
    unknown: dict[str, str] = {}
    stand_ins: dict[str, str] = {}

    def set_aside(key: str, parts: tuple[str, ...], values: dict[str, str]) -> None:
        for part in parts:
            unknown.setdefault(part, f"{key} is {shown(lines.text(key))}")
        stand_ins.update(values)

    everything = (PROFILE, INTENSITY, SPECTRA)
    if not re.fullmatch(IEC_MODELS, lines.text("TurbModel")):
        if _has_plain_profile(lines):
            set_aside("TurbModel", (INTENSITY, SPECTRA), _ANY_TURBULENCE)
        else:
            set_aside("TurbModel", everything, _ANY_TURBULENCE | _ANY_PROFILE)
    if not re.fullmatch(PROFILES, lines.text("WindProfileType")):
        set_aside("WindProfileType", everything, _ANY_TURBULENCE | _ANY_PROFILE)
    for key, usual in USUAL_COHERENCE.items():
        if lines.text(key) not in ("DEFAULT", usual):
            # How far a spectrum may stray depends on the coherence.
            set_aside(key, (SPECTRA,), _ANY_COHERENCE)
    return Outline(from_turbsim(values_of(lines.with_values(stand_ins))), unknown)


def _has_plain_profile(lines: Lines) -> bool:
    """The other models have defaults of their own, and KHTEST overrides the exponent."""
    is_stated = lines.text("WindProfileType") == "PL" and "DEFAULT" not in (lines.text("PLExp"), lines.text("URef"))
    is_plain_model = bool(re.fullmatch(_PLAIN_PROFILE_MODELS, lines.text("TurbModel")))
    return is_stated and is_plain_model and lines.text("IECturbc") != "KHTEST"


def output_endings(lines: Lines) -> list[str]:
    """The endings of the files that the input asks for. One that does not say is taken to ask for a .bts."""
    endings = [".bts"] if "WrADFF" not in lines.entries or _is_true(lines, "WrADFF") else []
    for key, more in OTHER_OUTPUTS.items():
        if _is_true(lines, key):
            endings += more
    return endings


def _is_true(lines: Lines, key: str) -> bool:
    return key in lines.entries and lines.text(key).lstrip(".").startswith("T")


def named_files(lines: Lines, folder: Path) -> list[Path]:
    """The user's spectra, series and profiles, as far as they exist."""
    names = [lines.entries[key][1] for key in ("UserFile", "ProfileFile") if key in lines.entries]
    found = []
    for name in names:
        # An unused line may hold what cannot be a file's name.
        with contextlib.suppress(OSError):
            if (folder / name).is_file():
                found.append(folder / name)
    return found


def mark_of(text: list[str], named: list[Path]) -> str:
    """A text for the description of its box, which changes with any line of the input and with the files it names."""
    digest = hashlib.sha256("\n".join(text).rstrip().encode())
    for path in named:
        with path.open("rb") as file:
            digest.update(hashlib.file_digest(file, "sha256").digest())
    return "input " + digest.hexdigest()[:24]
