"""Each reader: its sample, and the command line that reads it."""

import warnings
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from unittest import mock

from iecwind import InputError, MastOptions
from iecwind.formats.asos import read_airport
from iecwind.formats.wnd import read_wnd
from iecwind.loadset.wind_geometry import rotor_of
from iecwind.report import set_page
from iecwind.site.reference import read_reference
from tests.readers.samples import FARM, SET, STUDY, run

WND, INFLOW, INP, BTS = "set/EOGR.wnd", "set/EOGR_InflowWind.dat", "set/NTM11.0_S01.inp", "set/NTM11.0_S01.bts"
MANIFEST = "set/manifest.json"
MODEL = "gen --class IIB --dlc 3.2,5.1 --seeds 1 --dt 1.5 --model model/toy.fst -o other --dry-run"
CONVERT = "convert boxes/{} out/box.wnd --force"
AMBIENT = f"{STUDY} --ti 0.13"


@dataclass(frozen=True)
class Reader:
    """``command`` is a command line or, where that would draw pictures, the part that reads and gives notices."""

    file: str
    command: str | Callable[[Path], list[str]]

    def read(self, data):
        """The exit status and the text printed, with ``data`` in place of the sample. A warning is an error."""
        path = Path(self.file)
        whole = path.read_bytes()
        path.write_bytes(data)
        try:
            with warnings.catch_warnings(action="error"):
                return run(self.command) if isinstance(self.command, str) else self._call(path)
        finally:
            path.write_bytes(whole)

    def _call(self, path):
        try:
            return 0, "\n".join(self.command(path))
        except InputError as error:
            return 2, str(error)


def plotted(path):
    wind = path if path.suffix == ".wnd" else Path(WND)
    return rotor_of(wind, read_wnd(wind)[1], None, None)[2]


def page(path):
    with mock.patch.multiple(
        set_page, embedded=str, class_figure=lambda *_: "", wind_strips=lambda winds, *_: ["" for _ in winds]
    ):
        set_page.set_page(path.parent)
    return []


READERS = {
    "ipt": Reader("IEC.ipt", "gen IEC.ipt --dry-run"),
    "keyed ipt": Reader("keyed.ipt", "gen keyed.ipt --dry-run"),
    "project": Reader("project.toml", "gen project.toml --dry-run"),
    "TI table": Reader("ti.csv", "gen --class IIB --dlc 1.2 --speeds 5,20 --seeds 1 --ti-table ti.csv --dry-run"),
    "series": Reader("gust.csv", "gen --series gust.csv --dry-run"),
    "mast": Reader("mast.csv", "ti mast.csv"),
    "cleaning": Reader("cleaning.csv", "ti mast.csv --cleaning cleaning.csv"),
    "data model": Reader("station.json", "ti mast.csv --data-model station.json"),
    "reference": Reader("reference.csv", lambda path: read_reference([path], 80, MastOptions()).notices),
    "airport": Reader("airport.csv", lambda path: read_airport(path)[1]),
    "operating table": Reader("operating.csv", f"{MODEL} --operating-table operating.csv"),
    "layout": Reader("layout.csv", AMBIENT),
    "layout in degrees": Reader("degrees.csv", AMBIENT.replace("layout.csv", "degrees.csv")),
    "curves": Reader("curves.csv", AMBIENT),
    "wtg": Reader("turbine.wtg", AMBIENT.replace("curves.csv", "turbine.wtg")),
    "climate": Reader("climate.csv", AMBIENT),
    "tab": Reader("rose.tab", AMBIENT.replace("climate.csv", "rose.tab") + " --shear 0.2"),
    "ambient TI": Reader("ambient.csv", f"{STUDY} --ti-table ambient.csv"),
    "flow": Reader("flow.csv", f"{AMBIENT} --flow flow.csv"),
    "shut-down rules": Reader("shutdown.csv", f"{AMBIENT} --shutdown shutdown.csv"),
    "exchange file": Reader("farm/conditions.json", f"{FARM} --curves curves.csv --conditions farm/conditions.json"),
    "site for farm": Reader("site.json", STUDY.replace("climate.csv", "site.json")),
    "site for gen": Reader("site.json", "gen --site site.json --dlc 1.2 --speeds 11 --seeds 1 --dry-run"),
    "wnd for plot": Reader("foreign.wnd", plotted),
    "wnd for check": Reader(WND, f"check {WND}"),
    "InflowWind for plot": Reader(INFLOW, plotted),
    "InflowWind for check": Reader(INFLOW, f"check {INFLOW}"),
    "TurbSim for turb": Reader(INP, f"turb {INP} --dry-run"),
    "TurbSim for check": Reader(INP, "check set"),
    "TurbSim beside a box": Reader(INP, f"check {BTS}"),
    "box order": Reader("order.toml", "turb order.toml --force"),
    "gust order": Reader("gust.toml", "turb gust.toml --force"),
    "measured wind for turb": Reader("points.csv", "turb order.toml --force"),
    "measured wind for gen": Reader("points.csv", "gen --class IIB --measured points.csv --dry-run"),
    "box": Reader(BTS, f"check {BTS}"),
    "box in a set": Reader(BTS, "check set"),
    "box for convert": Reader(BTS, f"convert {BTS} out/box.hawc2 --force"),
    "hawc2": Reader("boxes/a.hawc2", CONVERT.format("a.hawc2")),
    "hawc2 data": Reader("boxes/a_v.bin", CONVERT.format("a.hawc2")),
    "Bladed box": Reader("boxes/b.wnd", CONVERT.format("b.wnd")),
    "Bladed summary": Reader("boxes/b.sum", CONVERT.format("b.wnd")),
    "scaling file": Reader("boxes/b_scaling.txt", CONVERT.format("b.wnd")),
    "Bladed box with shear": Reader("boxes/c.wnd", CONVERT.format("c.wnd")),
    "summary with shear": Reader("boxes/c.sum", CONVERT.format("c.wnd")),
    "older Bladed box": Reader("boxes/old.wnd", CONVERT.format("old.wnd")),
    "TurbSim summary": Reader("boxes/old.sum", CONVERT.format("old.wnd")),
    "bare Bladed box": Reader("boxes/bare.wnd", CONVERT.format("bare.wnd") + " --shear 0.2"),
    "hawc": Reader("boxes/t.hawc", CONVERT.format("t.hawc")),
    "summary beside a hawc": Reader("boxes/t.sum", CONVERT.format("t.hawc")),
    "InflowWind for convert": Reader("boxes/inflow.dat", CONVERT.format("inflow.dat")),
    "data of WindType 5": Reader("boxes/m_u.bin", CONVERT.format("inflow.dat")),
    "manifest for gen": Reader(MANIFEST, SET),
    "manifest for gen --check": Reader(MANIFEST, f"{SET} --check"),
    "wnd for gen --check": Reader(WND, f"{SET} --check --values"),
    "manifest for check": Reader(MANIFEST, "check set"),
    "manifest beside a box": Reader(MANIFEST, f"check {BTS}"),
    "manifest for turb": Reader(MANIFEST, "turb set --dlc 1.2 --dry-run"),
    "manifest for run": Reader(MANIFEST, "run set --dry-run"),
    "manifest for loads": Reader(MANIFEST, "loads set --no-page --jobs 1"),
    "manifest for plot": Reader(MANIFEST, page),
    "fst": Reader("model/toy.fst", MODEL),
    "ElastoDyn": Reader("model/parts/ed.dat", MODEL),
    "AeroDyn": Reader("model/parts/ad.dat", MODEL),
    "ServoDyn": Reader("model/parts/sd.dat", MODEL),
    "ROSCO": Reader("model/parts/DISCON.IN", MODEL),
}
