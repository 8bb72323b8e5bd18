"""IEC 61400 wind inputs for OpenFAST. The public names are listed in docs/api.md."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from iecwind.core.box import Box, BoxGrid
    from iecwind.core.case import Case
    from iecwind.core.errors import InputError
    from iecwind.core.output import Output
    from iecwind.core.study import Study
    from iecwind.core.uniform import UniformWind
    from iecwind.farm.options import FarmOptions
    from iecwind.farm.study import FarmStudy, study_farm
    from iecwind.formats.bare_boxes import BoxFacts
    from iecwind.formats.box_files import open_box
    from iecwind.formats.bts import read_bts
    from iecwind.formats.mapped_box import MeanWind
    from iecwind.formats.outputs import read_output
    from iecwind.loads.fatigue import damage_equivalent_load, rainflow_cycles
    from iecwind.loads.study import study_loads
    from iecwind.loadset.build import LoadSet, build_set
    from iecwind.loadset.compare import compare_set
    from iecwind.loadset.folder import write_set
    from iecwind.loadset.settings import Override, Settings, UserCase
    from iecwind.loadset.settings_files import read_settings
    from iecwind.measurements.options import MastOptions
    from iecwind.measurements.study import Binning, TurbulenceStudy, study_turbulence
    from iecwind.measurements.ti_bins import ti_by_speed
    from iecwind.simulation.running import run_set
    from iecwind.site.hazards import MapValues
    from iecwind.site.options import SiteOptions
    from iecwind.site.study import SiteStudy, study_site
    from iecwind.standard.classes import WindClass, wind_class
    from iecwind.standard.steady import ewm, nwp
    from iecwind.standard.transients import ecd, ecg, edc, eog, ews
    from iecwind.standard.turbine import Turbine, reference_turbine
    from iecwind.standard.turbulence import etm_sigma, ntm_sigma
    from iecwind.terrain.study import TerrainOptions, study_terrain
    from iecwind.turbulence.convert import Conversion, convert_box
    from iecwind.turbulence.synthesis import make_box

__version__ = "0.2.0"

# Names are imported on first use, so that a command loads only what it needs and the oracle none of it.
_HOMES = {
    "core.box": "Box BoxGrid",
    "core.case": "Case",
    "core.errors": "InputError",
    "core.output": "Output",
    "core.study": "Study",
    "core.uniform": "UniformWind",
    "farm.options": "FarmOptions",
    "farm.study": "FarmStudy study_farm",
    "formats.bare_boxes": "BoxFacts",
    "formats.box_files": "open_box",
    "formats.bts": "read_bts",
    "formats.mapped_box": "MeanWind",
    "formats.outputs": "read_output",
    "loads.fatigue": "damage_equivalent_load rainflow_cycles",
    "loads.study": "study_loads",
    "loadset.build": "LoadSet build_set",
    "loadset.compare": "compare_set",
    "loadset.folder": "write_set",
    "loadset.settings": "Override Settings UserCase",
    "loadset.settings_files": "read_settings",
    "measurements.options": "MastOptions",
    "measurements.study": "Binning TurbulenceStudy study_turbulence",
    "measurements.ti_bins": "ti_by_speed",
    "simulation.running": "run_set",
    "site.hazards": "MapValues",
    "site.options": "SiteOptions",
    "site.study": "SiteStudy study_site",
    "standard.classes": "WindClass wind_class",
    "standard.steady": "ewm nwp",
    "standard.transients": "ecd ecg edc eog ews",
    "standard.turbine": "Turbine reference_turbine",
    "standard.turbulence": "etm_sigma ntm_sigma",
    "terrain.study": "TerrainOptions study_terrain",
    "turbulence.convert": "Conversion convert_box",
    "turbulence.synthesis": "make_box",
}

__all__ = [
    "Binning",
    "Box",
    "BoxFacts",
    "BoxGrid",
    "Case",
    "Conversion",
    "FarmOptions",
    "FarmStudy",
    "InputError",
    "LoadSet",
    "MapValues",
    "MastOptions",
    "MeanWind",
    "Output",
    "Override",
    "Settings",
    "SiteOptions",
    "SiteStudy",
    "Study",
    "TerrainOptions",
    "Turbine",
    "TurbulenceStudy",
    "UniformWind",
    "UserCase",
    "WindClass",
    "build_set",
    "compare_set",
    "convert_box",
    "damage_equivalent_load",
    "ecd",
    "ecg",
    "edc",
    "eog",
    "etm_sigma",
    "ewm",
    "ews",
    "make_box",
    "ntm_sigma",
    "nwp",
    "open_box",
    "rainflow_cycles",
    "read_bts",
    "read_output",
    "read_settings",
    "reference_turbine",
    "run_set",
    "study_farm",
    "study_loads",
    "study_site",
    "study_terrain",
    "study_turbulence",
    "ti_by_speed",
    "wind_class",
    "write_set",
]


def __getattr__(name: str) -> object:
    for module, names in _HOMES.items():
        if name in names.split():
            return getattr(import_module(f"iecwind.{module}"), name)
    raise AttributeError(f"module 'iecwind' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
