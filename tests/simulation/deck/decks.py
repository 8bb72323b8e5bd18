"""Decks of the NREL 5 MW's size to plant mistakes in: a toy, and a copy of the real one."""

import re
import shutil
import struct
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from iecwind.formats.inflowwind import format_inflow
from iecwind.formats.turbsim_input import TurbSimInput, format_turbsim
from iecwind.turbulence import batch
from tests.simulation.toy import MODELS, each_blade, lines

BOX = TurbSimInput(
    seed=1, ny=11, nz=11, width=160, height=140, hub_height=90, dt=0.5, length=60, scale_iec=1,
    turbulence="A", reference_height=90, reference_speed=12, shear=0.2,
)  # fmt: skip
STEADY = "0 12 0 0 0 0.2 0 0\n"

_TOY = {
    "toy.fst": lines(
        [
            (60, "TMax"), (1, "NRotors"), (1, "CompElast"), (1, "CompInflow"), (2, "CompAero"), (1, "CompServo"),
            (0, "CompMooring"), (0, "MHK"), ('"ed.dat"', "EDFile"), ('"inflow.dat"', "InflowFile"),
            ('"ad.dat"', "AeroFile"), ('"sd.dat"', "ServoFile"), ('"unused"', "MooringFile"), (0, "TStart"),
            (False, "Linearize"), (False, "CalcSteady"),
        ]
    ),
    "ed.dat": lines(
        [
            (True, "YawDOF"), *each_blade(0, "BlPitch"), (0, "NacYaw"), (0, "PtfmSway"), (0, "PtfmYaw"), (63, "TipRad"),
            *each_blade(-2.5, "PreCone"), (-5.0191, "OverHang"), (-5, "ShftTilt"), (1.96256, "Twr2Shft"),
            (87.6, "TowerHt"),
        ]
    ),
    "ad.dat": lines([(1, "TwrPotent"), (0, "TwrShadow"), (True, "TwrAero"), (3, "NumTwrNds")])
    + "TwrElev TwrDiam\n(m) (m)\n0 6\n8.5261 5.8\n87.6 3.9\n",
    "sd.dat": lines([(0, "YCMode"), (0, "YawNeut"), (9e9, "YawSpr")]),
}  # fmt: skip


def change(path, **values):
    """Put other values before some keys. ``BlPitch1`` stands for ``BlPitch(1)`` too."""
    text = path.read_text("latin-1")
    for key, value in values.items():
        label = re.sub(r"(\d)$", r"\\(?\1\\)?", key)
        spelt = f'"{value}"' if isinstance(value, str) else value
        text, count = re.subn(rf"(?im)^[ \t]*\S+(?=[ \t]+{label}(\s|$))", str(spelt), text, count=1)
        assert count, key
    path.write_text(text, "latin-1")


def drop(path, first, count=1):
    """Remove ``count`` lines, from the one with ``first`` on."""
    text = path.read_text("latin-1").splitlines(keepends=True)
    index = next(index for index, line in enumerate(text) if re.search(first, line))
    path.write_text("".join(text[:index] + text[index + count :]), "latin-1")


@dataclass
class Deck:
    fst: Path
    structure: Path
    aero: Path
    servo: Path
    inflow: Path

    def file(self, name):
        return self.fst.parent / name

    def wind(self, **values):
        change(self.inflow, **values)

    def yaw(self, angle):
        change(self.structure, NacYaw=angle)
        change(self.servo, YawNeut=angle)

    def uniform(self, text=STEADY, **values):
        self.file("wind.wnd").write_bytes(text.encode())
        self.wind(**{"WindType": 2, "FileName_Uni": "wind.wnd"} | values)

    def order(self, **changes):
        self.file("box.inp").write_text(format_turbsim(replace(BOX, **changes), "a test", "5.0"))
        self.wind(WindType=3, FileName_BTS="box.bts")

    def box(self, **changes):
        self.order(**changes)
        (job,) = batch.pending_boxes([self.file("box.inp")], force=True)
        assert batch.try_box(job, None) is None

    def unmarked_box(self, **changes):
        """As TurbSim leaves one, with no hash of its input."""
        self.box(**changes)
        data = self.file("box.bts").read_bytes()
        self.file("box.bts").write_bytes(data.replace(b"from input", b"from there", 1))

    def bladed(self, width=160, height=160, hub=90, steps=120, speed=12, periodic=True, offset=0):
        """11 x 11 points, 0.5 s apart, with the header that TurbSim writes."""
        header = struct.pack("<2hi6f", -99, 4, 3, 45, 0.03, hub, 10, 8, 5)
        header += struct.pack("<3fif3f4i6f", height / 10, width / 10, 6, steps // 2, 12, *[0] * 5, 11, 11, *[0] * 6)
        noise = np.random.default_rng(1).integers(-999, 999, 3 * 121 * steps, dtype="<i2")
        self.file("box.wnd").write_bytes(header + noise.tobytes())
        self.file("box.sum").write_text(
            f" {hub:.3f}  Hub height [m]\n 0.200  Power law exponent\n UBar = {speed:.4f} m/s\n"
            f" TI(u) = 10 %\n TI(v) = 8 %\n TI(w) = 5 %\n\n Height Offset = {offset:.4f} m\n"
            + "Creating a PERIODIC output file.\n"
            * periodic
        )
        self.wind(WindType=4, FileNameRoot="box")

    def no_tower(self):
        change(self.aero, TwrPotent=0, TwrAero=False)

    def native(self, direction=0, upflow=0, reference=90, **changes):
        self.bladed(**changes)
        self.file("scale.ipt").write_text(
            f"UBAR 12\nREFHT {reference}\nTI 0.1\nTI_V 0.08\nTI_W 0.05\nWDIR {np.radians(direction)}\n"
            f'FLINC {np.radians(upflow)}\nWINDF "box.wnd"\nWSHEAR 0.2\n'
        )
        self.wind(WindType=7, FileNameRoot="scale.ipt")

    def hawc(self, **values):
        """Files of 64 x 11 x 11 points."""
        for component in "uvw":
            self.file(f"{component}.bin").write_bytes(bytes(4 * 64 * 11 * 11))
        names = {f"FileName_{component}": f"{component}.bin" for component in "uvw"}
        sizes = {"nx": 64, "ny": 11, "nz": 11, "dx": 16, "dy": 16, "dz": 16}
        profile = {"RefHt_HAWC": 90, "URef": 12, "WindProfile": 2, "PLExp_HAWC": 0.2}
        self.wind(WindType=5, **names | sizes | profile | values)


def toy_deck(folder):
    folder.mkdir()
    for name, text in _TOY.items():
        (folder / name).write_text(text)
    (folder / "inflow.dat").write_text(format_inflow("none", hub_height=90, diameter=126, direction=0, openfast="5.0"))
    deck = Deck(*(folder / name for name in ("toy.fst", "ed.dat", "ad.dat", "sd.dat", "inflow.dat")))
    deck.wind(WindType=1, HWindSpeed=8)
    return deck


def real_deck(folder):
    shutil.copytree(MODELS / "NREL-5MW", folder)
    endings = ("*.fst", "*Onshore_ElastoDyn.dat", "*Onshore_AeroDyn15.dat", "*Onshore_ServoDyn.dat", "*InflowWind.dat")
    return Deck(*(next(folder.glob(ending)) for ending in endings))
