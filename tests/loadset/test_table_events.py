"""What the turbine does in each design situation of each edition.

Where a situation says only "fault", the standard leaves the choice to the designer. The fault named here is then
iecwind's example, which must not change unnoticed.
"""

from collections import defaultdict

import pytest

from iecwind import Settings, build_set

PRODUCTION = {("operating", "none")}
GRID_LOSS = {("operating", "grid_loss")}
LOW_VOLTAGE = {("operating", "low_voltage")}
PITCH_RUNAWAY = {("operating", "pitch_runaway")}
PITCH_STUCK = {("operating", "pitch_stuck")}
YAW_FAULT = {("operating", "yaw_fault")}
START_UP = {("operating", "start_up")}
NORMAL_STOP = {("operating", "normal_stop")}
EMERGENCY_STOP = {("operating", "emergency_stop")}
PARKED = {("parked", "none")}
PARKED_PITCH_STUCK = {("parked", "pitch_stuck")}
PARKED_YAW_FAULT = {("parked", "yaw_fault")}

EDITION_3 = {
    "1.1": PRODUCTION,
    "1.2": PRODUCTION,
    "1.3": PRODUCTION,
    "1.4": PRODUCTION,
    "1.5": PRODUCTION,
    "2.1": GRID_LOSS,  # a fault of the control system, or loss of the grid
    "2.2": PITCH_RUNAWAY,  # a fault of the protection system
    "2.3": GRID_LOSS,  # an electrical fault in a gust
    "2.4": YAW_FAULT,  # a fault that lasts, for fatigue
    "3.1": START_UP,
    "3.2": START_UP,
    "3.3": START_UP,
    "4.1": NORMAL_STOP,
    "4.2": NORMAL_STOP,
    "5.1": EMERGENCY_STOP,
    "6.1": PARKED,
    "6.2": PARKED,  # the grid is already lost, which shows in the yaw errors
    "6.3": PARKED,
    "6.4": PARKED,
    "7.1": PARKED_PITCH_STUCK | PARKED_YAW_FAULT,
    "8.1": PARKED,  # maintenance
    "8.2": PARKED,  # the same, for over a week
}
EDITION_4 = {**EDITION_3, "2.5": LOW_VOLTAGE}
EDITION_2 = {
    "1.1": PRODUCTION,
    "1.2": PRODUCTION,
    "1.3": PRODUCTION,
    "1.4": GRID_LOSS,  # an external electrical fault
    "1.5": GRID_LOSS,  # loss of the grid in the 1-year gust
    "1.6": PRODUCTION,
    "1.7": PRODUCTION,
    "1.8": PRODUCTION,
    "1.9": PRODUCTION,
    "2.1": PITCH_RUNAWAY,  # a fault of the control system
    "2.2": PITCH_STUCK,  # a fault of the protection system
    "2.3": YAW_FAULT,  # a fault that lasts, for fatigue
    "3.1": START_UP,
    "3.2": START_UP,
    "3.3": START_UP,
    "4.1": NORMAL_STOP,
    "4.2": NORMAL_STOP,
    "5.1": EMERGENCY_STOP,
    "6.1": PARKED,
    "6.2": PARKED,
    "7.1": PARKED_PITCH_STUCK,
    "8.1": PARKED,  # transport and maintenance
}
SMALL_TURBINES = {
    "1.1": PRODUCTION,
    "1.2": PRODUCTION,
    "1.3": PRODUCTION,
    "1.4": PRODUCTION,
    "1.5": PRODUCTION,
    "2.1": PITCH_RUNAWAY,  # a fault of the control system
    "2.2": YAW_FAULT,  # a fault that lasts, for fatigue too
    "2.3": GRID_LOSS,  # loss of the grid in the 1-year gust
    "3.1": NORMAL_STOP,
    "3.2": NORMAL_STOP,
    "4.1": EMERGENCY_STOP,
    "5.1": PARKED,
    "5.2": PARKED,
    "6.1": PARKED_PITCH_STUCK,
    "7.1": PARKED,  # transport and maintenance
}
TABLES = {"4": EDITION_4, "3": EDITION_3, "2": EDITION_2, "61400-2": SMALL_TURBINES}


@pytest.mark.parametrize("edition", TABLES)
def test_the_state_and_event_of_every_load_case(edition):
    found = defaultdict(set)
    for case in build_set(Settings(wind_class="IIA", edition=edition, seeds=1)).cases:
        found[case.dlc].add((case.state, case.event))
    assert found == TABLES[edition]


@pytest.mark.parametrize("edition", ["4", "3"])
def test_of_the_parked_faults_only_that_of_the_yaw_system_goes_round_the_circle(edition):
    yaws = defaultdict(set)
    for case in build_set(Settings(wind_class="IIA", edition=edition, dlc=("7.1",), seeds=1)).cases:
        yaws[case.event].add(case.yaw)
    assert yaws == {"pitch_stuck": {-8, 8}, "yaw_fault": set(range(-165, 181, 15))}
