"""The default event times of DLC 2.3 and 4.2 beside a sweep in steps of 0.5 s, for the NREL 5 MW in OpenFAST.

python benchmarks/event_timing.py FOLDER

It needs openfast on the PATH and the rosco package, and takes about 1.5 core-hours. It goes on where it stopped.
"""

import sys
from importlib.util import find_spec
from pathlib import Path

import numpy as np
import weio

from iecwind import Case, Settings, UserCase, build_set, run_set, write_set

ROSCO = Path(find_spec("rosco").submodule_search_locations[0])
EVENTS = {"2.3": "grid_loss", "4.2": "normal_stop"}
# The times of DTU's design load basis. The first lull, 2.46 s, stands for its 2.5 s.
PUBLISHED = {"2.3": (4, 5.25), "4.2": (0.1, 4, 5, 8, 10)}
DELAYS = tuple(step / 2 for step in range(22))
CHANNELS = ("TwrBsMyt", "TwrBsMxt", "RootMyb1", "RootMxb1")


def settings_for(folder: Path) -> Settings:
    speeds = ("rated-2", "rated+2", "cut_out")
    sweeps = [
        UserCase(name=f"fine{dlc}", model="EOG", speeds=speeds, event=event, event_delay=DELAYS)
        for dlc, event in EVENTS.items()
    ]
    return Settings(
        wind_class="IB",
        turbine="nrel5mw",
        model=ROSCO.parent / "Examples" / "Test_Cases" / "NREL-5MW" / "NREL-5MW.fst",
        controller=next((ROSCO / "lib").glob("libdiscon.*")),
        operating_table=Path(__file__).parents[1] / "examples" / "nrel5mw_operating.csv",
        dlc=(*EVENTS, *(case.name for case in sweeps)),
        user_case=tuple(sweeps),
        duration=25,
        keys={"OpenFAST": {"OutFileFmt": 2}, "DISCON": {"LoggingLevel": 0}},
        output=folder,
    )


def delay_of(case: Case) -> float:
    return round(case.event_time - case.analysis_start, 6)


def extremes(folder: Path, case: Case) -> dict[tuple[str, str], float]:
    """The largest and, with its sign changed, the smallest value of each channel, as weio reads them."""
    frame = weio.read(str((folder / case.fst_file).with_suffix(".outb"))).toDataFrame()
    frame = frame.rename(columns=lambda name: name.split("_[")[0])
    window = frame[frame["Time"] >= case.analysis_start]
    return {
        (channel, extreme): float(np.max(sign * window[channel]))
        for channel in CHANNELS
        for extreme, sign in (("max", 1), ("min", -1))
    }


def main() -> None:
    folder = Path(sys.argv[1])
    load_set = build_set(settings_for(folder))
    write_set(load_set, folder)
    failures = run_set(folder)
    if failures:
        sys.exit(f"{len(failures)} runs failed: {failures}")
    loads = {case: extremes(folder, case) for case in load_set.cases}
    print("| DLC | Load, kN m | Worst of the sweep | At | First lull alone | Published times | Default times |")
    print("|---|---|---|---|---|---|---|")
    for dlc in EVENTS:
        default = [case for case in loads if case.dlc == dlc]
        usual = [case for case in default if case.id not in load_set.added_timings]
        published = usual + [case for case in default if delay_of(case) in PUBLISHED[dlc]]
        fine = [case for case in loads if case.dlc == f"fine{dlc}"]
        for key in loads[default[0]]:
            sign = 1 if key[1] == "max" else -1
            governing = max(fine, key=lambda case, key=key: loads[case][key])
            worst = loads[governing][key]
            shares = [max(loads[case][key] for case in cases) / worst for cases in (usual, published, default)]
            cells = [
                dlc,
                " ".join(key),
                f"{sign * worst:,.0f}",
                f"{delay_of(governing):g} s, {governing.wind_speed:g} m/s",
            ]
            print("| " + " | ".join([*cells, *(f"{100 * share:.0f} %" for share in shares)]) + " |")


if __name__ == "__main__":
    main()
