"""Sets of one swept DLC, whose ids, times and model files each test spells out."""

import hashlib

from iecwind.oracle import check
from tests.oracle.build import edit_manifest, replace, write_set

SPEEDS = {"EOGR": 11.4, "EOGO": 25, "EOGR_50Y": 11.4, "EDC+R": 11.4, "ECD+R": 11.4, "NWP07": 7}
EDITION_2 = {"edition": "2", "iref": 0.16, "ti_slope": 3}
TITLE = "------- input -------\nThe TMax of this title is no key\n"
FILES = {
    "case.fst": TITLE + '{run_time} TMax - s\n"Elasto Dyn.dat" EDFile - file\n"servo/ServoDyn.dat" ServoFile - file\n',
    "Elasto Dyn.dat": TITLE
    + "{azimuth} Azimuth - deg\n{pitch} BlPitch(1) - deg\n{flap} FlapDOF2 - flag\n{dt} DT - s\n"
    + '1, 2, 3 BldGagNd - nodes\n  OutList - channels\n"Azimuth" - deg\nEND\n',
    "servo/ServoDyn.dat": TITLE
    + "{TimGenOf} TimGenOf - s\n9999 TPitManS(2) - s\n{TPitManS} TPitManS(1) - s\n{TYawManS} TYawManS - s\n"
    + '{THSSBrDp} THSSBrDp - s\n"../DISCON.IN" DLL_InFile - file\n',
    "DISCON.IN": "! 0 SD_Time\n{corner} ! F_FlCornerFreq - rad/s\n{SU_StartTime} ! SU_StartTime - s\n"
    + "0 ! SD_TimeActivate - s\n{SD_Time}\t! SD_Time\t- s\n",
}
TIMED = ("TimGenOf", "TPitManS", "TYawManS", "THSSBrDp", "SU_StartTime", "SD_Time")
DEFAULTS = {"azimuth": 0, "pitch": 0, "flap": "True", "dt": '"default"', "corner": "0.0 1.0"}


def write_dlc(folder, codes, event, tags, inputs=None, **shared):
    """DLC 9.1 with a case for each code and tag. A tag gives its case's delay, or a dict of that and other fields."""

    def edit(manifest):
        start, winds = manifest["inputs"]["start"], manifest["cases"]
        manifest["cases"] = []
        for wind in winds:
            for tag, own in tags.items():
                fields = shared | (own if isinstance(own, dict) else {"delay": own})
                case = wind | {"id": f"DLC9.1_{wind['code']}{tag}", "dlc": "9.1", "event": event}
                if (delay := fields.pop("delay", None)) is not None:
                    case |= {"event_time": start + delay, "analysis_start": start + min(delay, 0)}
                manifest["cases"].append(case | fields)

    edit_manifest(write_set(folder, {code: SPEEDS[code] for code in codes.split()}, inputs), edit)
    return folder


def write_models(folder, timed, values=()):
    """Give case N its files in runs/N, with its event's time in the key `timed` and values[N] in others."""

    def edit(manifest):
        for number, case in enumerate(manifest["cases"]):
            fields = dict.fromkeys(TIMED, 9999.9) | DEFAULTS | case | {timed: case["event_time"]}
            fields |= values[number] if values else {}
            case["fst_file"] = f"runs/{number}/case.fst"
            for name, text in FILES.items():
                path = folder / "runs" / str(number) / name
                path.parent.mkdir(parents=True, exist_ok=True)
                path.write_bytes(text.format(**fields).encode())
                manifest["files"][f"runs/{number}/{name}"] = hashlib.sha256(path.read_bytes()).hexdigest()

    edit_manifest(folder, edit)
    return folder


def miswrite(folder, name, old, new):
    """Spoil a file as a wrong generator would, with a digest to match."""
    replace(folder / name, old, new)
    digest = hashlib.sha256((folder / name).read_bytes()).hexdigest()
    edit_manifest(folder, lambda manifest: manifest["files"].update({name: digest}))


def spoil(folder, number=0, **fields):
    edit_manifest(folder, lambda manifest: manifest["cases"][number].update(fields))
    return folder


def columns(folder):
    return {finding.column for finding in check(folder).findings}


def is_clean(folder):
    report = check(folder)
    return (report.findings, report.notes) == ((), ())
