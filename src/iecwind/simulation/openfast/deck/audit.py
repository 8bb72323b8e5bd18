"""From a .fst to the rules that its type of wind calls for."""

from collections.abc import Iterator
from pathlib import Path

from iecwind.core.errors import InputError, shown
from iecwind.formats.inflowwind_layout import InflowInput, read_inflow
from iecwind.formats.openfast_input import InputFile
from iecwind.simulation.openfast.deck import box_files
from iecwind.simulation.openfast.deck.box_fit import judge_fit
from iecwind.simulation.openfast.deck.box_wind import judge_wind
from iecwind.simulation.openfast.deck.context import Deck, case_of, exists, place_in
from iecwind.simulation.openfast.deck.links import Kind, missing, wrong_kind
from iecwind.simulation.openfast.deck.report import DeckReport, NotJudged, Remark, Result
from iecwind.simulation.openfast.deck.rotor import is_on, read_rotor
from iecwind.simulation.openfast.deck.uniform import judge_steady, judge_uniform
from iecwind.simulation.openfast.model import MAIN, MODULES, Model

_STILL_AIR, _INFLOW_WIND = 0, 1
_BOXES = {3: box_files.open_turbsim, 4: box_files.open_bladed, 5: box_files.open_hawc, 7: box_files.open_native_bladed}
# The keys that name one whole wind file, with the type that reads it.
_WIND_FILES = {"FileName_Uni": 2, "FileName_BTS": 3}


def audit_deck(path: Path) -> DeckReport:
    """Raises InputError only if the file is no .fst, or the turbine's own numbers cannot be read."""
    main = InputFile.read(path)
    lacking = [key for key in ("TMax", "CompInflow", "EDFile", "InflowFile") if key not in main]
    if lacking:
        raise InputError(f"{path}: is not a .fst file of OpenFAST: it lacks {', '.join(lacking)}")
    if not 0 <= main.number("TMax") < 1e12:
        raise InputError(f"{path}: TMax is {main.text('TMax')}; it must be a time in seconds, from 0")
    report = DeckReport()
    for result in _results(main):
        report.add(result)
    return report


def _results(main: InputFile) -> Iterator[Result]:
    model, absent = _read_modules(main)
    yield from absent
    if main.number("CompInflow") != _INFLOW_WIND:
        yield _without_inflow_wind(main)
        return
    path = main.file("InflowFile")
    place = place_in(main, main.path, "InflowFile")
    broken = wrong_kind(place, path, Kind.INFLOW) if exists(path) else missing(place, path, main.path.parent)
    if broken:
        yield broken
        return

    lidar = _needs_lidar(main)
    inflow = read_inflow(path, lidar)
    yield from _layout(main, inflow, lidar)
    obstacle = _why_no_rotor(model)
    if obstacle:
        yield NotJudged(f"whether the wind fits the rotor, since {obstacle}.")
    deck = Deck(model, inflow, None if obstacle else read_rotor(model), case_of(main.path))
    try:
        yield from _wind(deck)
    except InputError as error:
        yield NotJudged(f"the rest of the wind: {error}.")


def _read_modules(main: InputFile) -> tuple[Model, list[Remark]]:
    """The inputs of the modules that are switched on, as far as they exist; and a finding for each that does not."""
    files = {MAIN: main}
    absent = []
    for module, link in MODULES.items():
        if link.switch and is_on(main, link.switch) and link.key in main:
            path = main.file(link.key)
            if exists(path):
                files[module] = InputFile.read(path)
            else:
                absent.append(missing(place_in(main, main.path, link.key), path, main.path.parent))
    return Model(files, None), absent


def _without_inflow_wind(main: InputFile) -> Result:
    if main.number("CompInflow") != _STILL_AIR:
        return NotJudged(f"the wind, since CompInflow is {main.text('CompInflow')} and InflowWind does not give it.")
    # Without aerodynamics, as in a test of free decay, still air is meant. A tidal turbine may have SeaState's current.
    needs_wind = is_on(main, "CompAero") and not is_on(main, "MHK")
    return place_in(main, main.path, "CompInflow").remark(
        "wrong" if needs_wind else "note",
        "still_air",
        found="0, so the air is still and InflowFile is not read",
        expected="1",
        remedy="Set CompInflow to 1, unless still air is meant.",
    )


def _needs_lidar(main: InputFile) -> bool | None:
    """Whether the .fst is of OpenFAST 3.5 or later; None if its keys do not tell."""
    if "NRotors" in main or "CompSeaSt" in main:
        return True
    # CalcSteady came with 2.4, and MHK with 3.1.
    return False if "CalcSteady" in main and "MHK" not in main else None


def _layout(main: InputFile, inflow: InflowInput, lidar: bool | None) -> Iterator[Result]:
    misfit = inflow.misfit
    if misfit is None:
        return
    name = inflow.path.name
    if any(line.lstrip().startswith("@") for line in inflow.labelled.lines):
        yield NotJudged(f"the layout of {name}, which includes another file.")
        return
    is_oldest = "WindType" in inflow and "VFlowAng" not in inflow and "FileName_Uni" not in inflow
    if is_oldest and "MHK" not in main:
        yield NotJudged(f"the layout of {name}, which is that of OpenFAST 2.4 or older.")
        return
    remedy = "InflowWind reads by position and counts no blank lines. Restore this line, or one that is lost above it."
    is_newer = "VelInterpCubic" in inflow and "SensorType" in inflow
    if is_oldest:
        remedy = "The file has the layout of OpenFAST 2.4 or older, and the .fst a later one. Start from a newer file."
    elif lidar is False and is_newer:
        remedy = "The .fst is of OpenFAST 3.0 or older. Remove VelInterpCubic and the lidar block, which came with 3.5."
    elif lidar is not False and not is_newer and misfit.key in ("VelInterpCubic", "SensorType"):
        remedy = "From OpenFAST 3.5 on the file needs VelInterpCubic after VFlowAng, and the lidar block after XOffset."
    place = place_in(main, inflow.path, misfit.key)
    yield place.remark("stops", "layout", found=misfit.found, expected=misfit.expected, remedy=remedy)


def _why_no_rotor(model: Model) -> str | None:
    main = model.files[MAIN]
    if is_on(main, "MHK"):
        return "MHK is on: this is a tidal or river turbine, whose heights start at the seabed"
    if "NRotors" in main and main.number("NRotors") != 1:
        return "the deck has several rotors"
    if "CompAero" in main and not is_on(main, "CompAero"):
        return "CompAero is 0 and the wind puts no load on it"
    return None if "ElastoDyn" in model.files else "the deck has no ElastoDyn input"


def _wind(deck: Deck) -> Iterator[Result]:
    wind_type = deck.inflow.number("WindType")
    yield from _wind_type(deck, wind_type)
    if wind_type == 1:
        yield from judge_steady(deck)
    elif wind_type == 2:
        yield from judge_uniform(deck)
    elif wind_type in _BOXES:
        box, results = _BOXES[int(wind_type)](deck)
        yield from results
        if box:
            yield from judge_fit(deck, box)
            yield from judge_wind(deck, box)


def _wind_type(deck: Deck, wind_type: float) -> Iterator[Result]:
    inflow = deck.inflow
    place = deck.inflow_key("WindType")
    if wind_type == 6:
        yield NotJudged("the wind, since WindType 6 calls a routine of your own.")
    elif wind_type not in (1, 2, *_BOXES):
        remedy = "Choose 1 for a steady wind, 2 for a uniform one, 3 for a .bts, 4 or 7 for Bladed and 5 for HAWC."
        yield place.remark("stops", "value", found=f"{wind_type:g}", expected="1 to 7", remedy=remedy)
    if is_on(deck.main, "Linearize") and (wind_type not in (1, 2) or inflow.optional("VFlowAng")):
        yield deck.place(deck.main.path, "Linearize").remark(
            "stops",
            "linearize",
            found=f"True, with WindType {wind_type:g} and VFlowAng {inflow.optional('VFlowAng'):g}",
            expected="WindType 1 or 2, and VFlowAng 0",
            remedy="Linearize in a level, steady or uniform wind, or set Linearize to False.",
        )
    for key, reader in _WIND_FILES.items():
        if wind_type == 1 and key in inflow and exists(inflow.file(key)):
            yield place.remark(
                "note",
                "unused_wind_file",
                found=f"1, a steady wind, so {key} {shown(inflow.file(key).name)} is not read",
                expected=f"{reader}, if that file is meant",
                remedy=f"To use the file, set WindType to {reader}.",
            )
