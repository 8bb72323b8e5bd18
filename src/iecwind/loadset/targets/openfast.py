"""What OpenFAST needs beside a wind: its InflowWind input. A user's model is set up in ``with_model.py``."""

from iecwind.formats.inflowwind import format_inflow
from iecwind.loadset.targets.draft import Addition, Draft


def openfast_files(draft: Draft) -> Addition:
    """One input for each wind."""
    turbine = draft.winds.design.turbine
    wind_files = {case.inflow_file: case.wind_file for case in draft.cases if case.inflow_file}
    files = {}
    for name, wind_file in wind_files.items():
        text = format_inflow(
            wind_file,
            hub_height=turbine.hub_height,
            diameter=turbine.diameter,
            direction=draft.winds.direction,
            openfast=draft.layout.openfast,
        )
        files[name] = text.encode("ascii")
    return Addition(list(draft.cases), files)
