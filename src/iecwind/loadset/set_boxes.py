"""What the turbulent winds add to a set: the inputs of their boxes, and what the manifest says of them."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from iecwind.core.case import Case
from iecwind.core.errors import InputError
from iecwind.formats.manifest import MEASURED_TABLE
from iecwind.loadset.basis import Basis
from iecwind.loadset.boxes import BoxPlan, stated_sigma
from iecwind.loadset.cases import Block
from iecwind.loadset.targets.draft import Addition
from iecwind.loadset.turbulent import SiteTurbulence, TurbulentWind


def box_files(
    plan: BoxPlan,
    basis: Basis,
    cases: Sequence[Case],
    winds: Sequence[TurbulentWind],
    seeds: Mapping[str, int],
    site: SiteTurbulence | None,
) -> Addition:
    """The order or TurbSim input of each wind, and the record that the boxes pass through."""
    inputs = plan.inputs()
    inputs["ti_table"] = {"speed": site.speeds, "sigma": site.sigmas} if site else None
    inputs["ti_outside"] = basis.settings.ti_outside or "error"
    texts = dict(plan.input_file(wind, seeds[wind.code], basis.layout.openfast) for wind in winds)
    notices: list[str] = []
    if plan.gust or plan.measured:
        from iecwind.turbulence.placement import place_in

        notices += place_in(plan.spec(winds[0], 0), plan.box_format).notices
    if plan.measured:
        from iecwind.formats.point_series import format_point_series

        texts[MEASURED_TABLE] = format_point_series(plan.measured)
    files = {name: text.encode("ascii") for name, text in texts.items()}
    return Addition([plan.with_order(case) for case in cases], files, inputs, notices)


def with_stated_level(blocks: list[Block], basis: Basis, has_site: bool) -> list[Block]:
    """The blocks with the σ that follows from the user's αε^(2/3). One value can stand for one wind only."""
    sigma = stated_sigma(basis.boxes, basis.winds)
    turbulent = [block for block in blocks if block.row.seeds]
    speeds = {at_speed[0].wind_speed for block in turbulent for at_speed in block.winds}
    if has_site or len(speeds) > 1 or any(block.row.model != "NTM" or block.row.ti for block in turbulent):
        raise InputError(
            "mann_alpha_epsilon fixes σ, so it needs NTM at one speed and no other TI, as in --dlc 1.2 --speeds 12; "
            "for more speeds leave it out, and give σ with ti_table"
        )

    def changed(block: Block) -> Block:
        winds = [
            [replace(wind, sigma=sigma) for wind in group if isinstance(wind, TurbulentWind)] for group in block.winds
        ]
        return replace(block, winds=tuple(map(tuple, winds)))

    return [changed(block) if block.row.seeds else block for block in blocks]
