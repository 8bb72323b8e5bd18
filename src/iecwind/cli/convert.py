"""``iecwind convert``."""

from pathlib import Path
from typing import Annotated, Any

import typer

from iecwind.cli.options import listed_numbers, option
from iecwind.cli.output import notify
from iecwind.files.transaction import require_whole

EXAMPLE = "iecwind convert wind/NTM12.0_S01.bts hawc2/NTM12.0_S01.hawc2"

_BARE = "What the source does not state"
_MEAN = "Mean wind: added to a bare box, else only what is taken out of the data"


def command(
    source: Annotated[
        Path,
        typer.Argument(help="A .bts, .hawc2, .wnd or .hawc, a scaling file, an InflowWind input, or HAWC2's u file."),
    ],
    target: Annotated[Path, typer.Argument(help="The box to write: a .bts, a .hawc2 or a .wnd.")],
    for_inflowwind: Annotated[
        bool, typer.Option("--for-inflowwind", help="A .wnd for WindType 4, or HAWC2 files for WindType 5.")
    ] = False,
    force: Annotated[bool, typer.Option("--force", help="Replace files of the target that exist.")] = False,
    points: Annotated[str | None, option(_BARE, "Counts along x, y and z, as in 8192,32,32.")] = None,
    spacing: Annotated[str | None, option(_BARE, "Spacings along x, y and z, m, as in 1,5,5.")] = None,
    order: Annotated[str | None, option(_BARE, "The order of the axes: hipersim (default) or inflowwind.")] = None,
    speed: Annotated[float | None, option(_BARE, "Mean speed at the hub, m/s.")] = None,
    hub_height: Annotated[float | None, option(_BARE, "Hub height, m.")] = None,
    centre_height: Annotated[float | None, option(_BARE, "The middle of the grid, m. Default: the hub.")] = None,
    ti: Annotated[str | None, option(_BARE, "Scale to this TI, a fraction: one for u, or three for u, v, w.")] = None,
    shear: Annotated[float | None, option(_MEAN, "Exponent of the power law. Default: the box's own.")] = None,
    upflow: Annotated[float | None, option(_MEAN, "Upward angle, degrees. Default: the box's own, or 0.")] = None,
    skew: Annotated[float | None, option(_MEAN, "Angle to the left, degrees. Default: the box's own, or 0.")] = None,
) -> None:
    """Write a turbulence box as a .bts, as HAWC2 files or as a Bladed .wnd, and print what the solver must be told.

    Every guess, and all that the new format cannot hold, is named in a notice.
    """
    from iecwind.formats.bare_boxes import BoxFacts
    from iecwind.turbulence.convert import convert_box

    require_whole(source.parent)
    lists = {"points": points, "spacing": spacing, "ti": ti}
    given: dict[str, Any] = {name: _numbers(name, text) for name, text in lists.items() if text is not None}
    if order is not None:
        given["order"] = order.lower()
    facts = BoxFacts(
        speed=speed, hub_height=hub_height, centre_height=centre_height, shear=shear, upflow=upflow, skew=skew, **given
    )
    result = convert_box(source, target, facts, for_inflowwind=for_inflowwind, force=force)
    notify(result.notices)
    print(f"Wrote {', '.join(map(str, result.files))}")
    print(*result.summary, "", *result.instructions, sep="\n")


def _numbers(name: str, text: str) -> tuple[float, ...]:
    return listed_numbers(name, [text.lower().replace("x", ",")])
