"""Putting a mast and its reference on one clock, from what their files state."""

from dataclasses import dataclass, replace

from iecwind.measurements.campaign import Campaign
from iecwind.measurements.reading.clock import Clock, seconds, zone_name


@dataclass(frozen=True)
class Alignment:
    """``reference_hours`` are added to the reference's clock. The rest of an offset moves the mast, by seconds."""

    reference_hours: int
    mast_seconds: float
    notices: list[str]


def alignment(mast: Clock, step: float, reference: Clock | None, stated_shift: int) -> Alignment:
    """The shifts after which a stamp is the start of its record, and both clocks agree.

    ``step`` is the interval of the mast's records, in s. A shift that the user states replaces that of the zones.
    """
    to_start = -step if mast.stamps_at_end else 0.0
    if reference is None or mast.utc_offset is None or reference.utc_offset is None:
        return Alignment(stated_shift, to_start, [])
    difference = mast.utc_offset - reference.utc_offset
    hours = round(difference)
    zones = f"The mast is in {zone_name(mast.utc_offset)} and the reference in {zone_name(reference.utc_offset)}"
    if stated_shift and stated_shift != hours:
        return Alignment(stated_shift, to_start, [f"{zones}, but --reference-shift {stated_shift} is used instead."])
    notices = [f"{zones}; the reference was put on the mast's clock."] if difference else []
    return Alignment(hours, to_start + 3600 * (hours - difference), notices)


def moved(campaign: Campaign, shift: float) -> Campaign:
    """The campaign with its times ``shift`` seconds later."""
    if not shift:
        return campaign
    return replace(campaign, records=replace(campaign.records, time=campaign.records.time + seconds(shift)))
