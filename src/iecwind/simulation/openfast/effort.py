"""The time and the disk that one run takes: foreseen from its input files, and read from its log afterwards."""

import os
import re
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path

from iecwind.core.errors import InputError
from iecwind.files.text import read_bytes
from iecwind.formats.openfast_input import MAX_BYTES, InputFile
from iecwind.simulation.openfast.model import CONTROLLER, MAIN, MODULES

# Rules of thumb for one core. The first is for one time step and one of AeroDyn's nodes on a blade.
_SECONDS_A_NODE_STEP = 1e-4
_HYDRODYN_FACTOR = 2.0
_START_SECONDS = 0.2
_HYDRODYN_START_SECONDS = 10.0
_USUAL_NODES = 30

# The bytes of a line in each of the files that ROSCO's LoggingLevel adds: 27, 160 and 86 columns.
_DEBUG_LINE_BYTES = (671, 3996, 2146)
_MOORDYN = 3
_MOORDYN_COLUMN_BYTES = 16
_SUMMARY_BYTES = 12_000
_HYDRODYN_SUMMARY_BYTES = 1_600_000
_LOG_BYTES = 10_000
_LOG_BYTES_A_SECOND = 40

_SECONDS_IN = {"second": 1, "minute": 60, "hour": 3600, "day": 86_400}


@dataclass(frozen=True)
class Effort:
    """The simulated time, the processor's time before the first step and for the steps, all in s, and the bytes."""

    simulated: float
    start_seconds: float
    step_seconds: float
    size: float


def foreseen_effort(fst: Path) -> Effort:
    """What the run of ``fst`` should take. Raises InputError if its files do not say enough."""
    files = _module_files(fst)
    main = files[MAIN]
    end = main.number("TMax")
    step = main.number("DT")
    if not (end > 0 and step > 0):
        raise InputError(f"{fst}: TMax and DT must be above 0")
    step_seconds = _SECONDS_A_NODE_STEP * _aerodyn_nodes(files) * end / step
    start_seconds = _START_SECONDS
    if "HydroDyn" in files:
        step_seconds *= _HYDRODYN_FACTOR
        start_seconds = _HYDRODYN_START_SECONDS
    size = _output_bytes(files, end, step) + _debug_bytes(files, end, step) + _mooring_bytes(files, end, step)
    size += _report_bytes(files) + _LOG_BYTES + _LOG_BYTES_A_SECOND * end
    return Effort(end, start_seconds, step_seconds, size)


def logged_seconds(log_file: Path) -> tuple[float, float] | None:
    """The processor's time before the first step and for the steps, s, if the log ends with them."""
    with log_file.open("rb") as file:
        file.seek(max(file.seek(0, os.SEEK_END) - 2000, 0))
        ending = file.read().decode("latin-1")
    pattern = r"(Total|Simulation) CPU Time:\s+(\d+\.?\d*(?:E[-+]\d+)?) (second|minute|hour|day)"
    seconds = {name: float(number) * _SECONDS_IN[unit] for name, number, unit in re.findall(pattern, ending)}
    if len(seconds) < 2:
        return None
    return max(seconds["Total"] - seconds["Simulation"], 0.0), seconds["Simulation"]


def _module_files(fst: Path) -> dict[str, InputFile]:
    """The inputs of the modules that are on. Unlike ``read_model``, this parses a text that many cases share once."""
    files = {MAIN: _read(fst)}
    for module, link in MODULES.items():
        parent = files.get(link.parent)
        if parent is None or link.key not in parent or (link.switch and not _number(parent, link.switch, 0)):
            continue
        path = parent.file(link.key)
        if module != CONTROLLER or path.is_file():
            files[module] = _read(path)
    return files


def _read(path: Path) -> InputFile:
    return replace(_parsed(read_bytes(path, MAX_BYTES)), path=path)


@lru_cache(maxsize=256)
def _parsed(data: bytes) -> InputFile:
    return InputFile.parse(Path(), data)


def _number(file: InputFile | None, key: str, default: float) -> float:
    """``default`` stands for a missing file or key, and for the word "default"."""
    if file is None or key not in file:
        return default
    try:
        return file.number(key)
    except InputError:
        return default


def _aerodyn_nodes(files: dict[str, InputFile]) -> float:
    aerodyn = files.get("AeroDyn")
    if aerodyn is None or "ADBlFile(1)" not in aerodyn:
        return _USUAL_NODES
    return _number(_read(aerodyn.file("ADBlFile(1)")), "NumBlNds", _USUAL_NODES)


def _output_bytes(files: dict[str, InputFile], end: float, step: float) -> float:
    """The size of the .out and the .outb."""
    main = files[MAIN]
    rows = max(end - _number(main, "TStart", 0), 0) / max(_number(main, "DT_Out", step), step) + 1
    channels = sum(_channels(files, module) for module in files if module not in (MAIN, CONTROLLER))
    # The switch is a sum of 1 for text, 2 for packed binary and 4 for plain binary; 0 stands for 5.
    switch = int(_number(main, "OutFileFmt", 1)) or 5
    row_bytes = 0.0
    if switch & 1:
        width = re.search(r"[A-Za-z](\d+)", main.text("OutFmt")) if "OutFmt" in main else None
        row_bytes += (channels + 1) * (max(int(width[1]) if width else 0, 10) + 1)
    if switch & 4:
        row_bytes += 8 * channels
    elif switch & 2:
        row_bytes += 2 * channels
    return rows * row_bytes


def _channels(files: dict[str, InputFile], module: str) -> float:
    """A module's second list is written for every node of some blades."""
    file = files[module]
    plain, by_node, *_ = (*_list_lengths(file.lines), 0, 0)
    if not by_node:
        return plain
    nodes = _aerodyn_nodes(files) if module == "AeroDyn" else _number(file, "BldNodes", 0)
    return plain + by_node * nodes * _number(file, "BldNd_BladesOut", 0)


@lru_cache(maxsize=256)
def _list_lengths(lines: tuple[str, ...]) -> tuple[int, ...]:
    """The number of names in each list of output channels."""
    lengths = []
    count = None
    for line in lines[2:]:
        if re.match(r"(?i)\s*\w*OutList\w*\b|-+.*(OUTPUT CHANNELS|OutList)|-+\s*OUTPUTS\s*-", line):
            count = 0
        elif count is not None and re.match(r"(?i)\s*[\"']?END|--", line):
            lengths.append(count)
            count = None
        elif count is not None:
            names = re.match(r"""\s*(?:"([^"]*)"|'([^']*)'|([-\w,;]+))""", line)
            count += len(re.findall(r"\w+", "".join(names.groups("")))) if names else 0
    return tuple(lengths)


def _debug_bytes(files: dict[str, InputFile], end: float, step: float) -> float:
    controller = files.get(CONTROLLER)
    level = max(int(_number(controller, "LoggingLevel", 0)), 0)
    line_step = max(step, _number(files.get("ServoDyn"), "DLL_DT", step), _number(controller, "DT_Out", step))
    return sum(_DEBUG_LINE_BYTES[:level]) * (end / line_step + 1)


def _mooring_bytes(files: dict[str, InputFile], end: float, step: float) -> float:
    """MoorDyn writes its channels to a file of its own too."""
    if "Mooring" not in files or _number(files[MAIN], "CompMooring", 0) != _MOORDYN:
        return 0.0
    line_step = max(step, _number(files["Mooring"], "dtOut", step))
    return _MOORDYN_COLUMN_BYTES * (_channels(files, "Mooring") + 1) * (end / line_step + 1)


def _report_bytes(files: dict[str, InputFile]) -> float:
    """The summary and echo files."""
    size = 0
    for file in files.values():
        if "Echo" in file and (file.flag("Echo") or file.text("Echo") == "1"):
            size += sum(map(len, file.lines))
        if "SumPrint" in file and file.flag("SumPrint"):
            size += _SUMMARY_BYTES
        if "HDSum" in file and file.flag("HDSum"):
            size += _HYDRODYN_SUMMARY_BYTES
    return size
