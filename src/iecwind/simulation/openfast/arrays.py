"""Which keys of OpenFAST and ROSCO hold several numbers on one line."""

import re

from iecwind.simulation.openfast.model import Model

# These are arrays also where a model happens to have a single entry.
_OPENFAST_ARRAYS = (
    r"\w*(gag|out)nd", r"windv[xyz]ilist", r"focaldistance[xyz]", "rotorapexoffsetpos", "lintimes",
    r"wave(elev|kin)[xyz]i", "jdampings", "joutlst", r"ptfm(ref[xyz]t|refztrot|vol0|cob[xy]t)", "wamitulen",
)  # fmt: skip
_ROSCO_ARRAYS = (
    r"f_notch(freqs|betanum|betaden)", r"f_(fl|flp)cornerfreq", r"f_\w*notch_ind", r"pc_gs_(angles|k[pid]|tf)",
    r"ipc_(vramp|k[pi]|azioffset)", r"vs_k[pi]", r"vs_fbp_(u|omega|tau)", r"prc_\w*(table|speeds)", "perftablesize",
    r"we_(fopoles|fopoles_v|cp)", "y_errthresh", r"ps_(windspeeds|bldpitchmin)",
    r"su_load(stages|rampduration|holdduration)", r"sd_(stagetime|stagepitch|maxtorquerate|maxpitchrate)",
    r"fl_(kp|u)", r"ind_(bldpitch|cablecontrol|structcontrol)", "rp_gains", r"pf_(offsets|timestuck)",
    r"awc_(n|harmonic|freq|amp|clockangle|cntrgains)", r"(cc|stc)_groupindex",
)  # fmt: skip
_ARRAYS = re.compile("|".join((*_OPENFAST_ARRAYS, *_ROSCO_ARRAYS)), re.IGNORECASE)


def is_array(model: Model, module: str, key: str) -> bool:
    """Whether the key is known to be an array, or has several entries in the model's file."""
    if _ARRAYS.fullmatch(key):
        return True
    return model.has(module, key) and len(model.files[module].text(key).replace(",", " ").split()) > 1
