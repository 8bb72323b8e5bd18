"""What is planted in a deck, with the effect and the rule of every remark that it must get."""

import codecs
import os

from tests.simulation.deck.decks import STEADY, change, drop

PLANTED = {}


def event(start, during, after=STEADY[2:]):
    """Rows at the start, the middle and the end of 12 s."""
    return f"{STEADY}{start} {STEADY[2:]}{start + 6} {during}\n{start + 12} {after}"


EWS = event(30, "12 0 0 0 0.2 1.07 0")
ECD = event(30, "19 30 0 0 0.2 0 0", "27 60 0 0 0.2 0 0\n")


def plant(name, remarks, *steps):
    """``remarks`` is as ``stops:layout note:box_repeats``. Each step takes the deck."""
    PLANTED[name] = (sorted(remarks.split()), steps)


def run(**values):
    return lambda deck: change(deck.fst, **values)


def wind(**values):
    return lambda deck: deck.wind(**values)


def structure(**values):
    return lambda deck: change(deck.structure, **values)


def call(method, *arguments, **values):
    return lambda deck: getattr(deck, method)(*arguments, **values)


def uniform(text=STEADY, **values):
    return call("uniform", text, **values)


def box(**values):
    return call("box", **values)


def edit(name, function):
    return lambda deck: deck.file(name).write_bytes(function(deck.file(name).read_bytes()))


def edit_inflow(function):
    return lambda deck: deck.inflow.write_bytes(function(deck.inflow.read_bytes()))


def remove(name):
    return lambda deck: deck.file(name).unlink()


def copy(name, other):
    return lambda deck: deck.file(other).write_bytes(deck.file(name).read_bytes())


def old_layout(deck):
    drop(deck.inflow, "VelInterpCubic")
    drop(deck.inflow, "(?i)=.*lidar", 13)


NO_TOWER = call("no_tower")
BLADED = (call("bladed"), NO_TOWER)
FEATHERED = structure(BlPitch1=90, BlPitch2=90, BlPitch3=90)

# Decks that are right.
plant("steady", "")
plant("steady, level, for another height", "", wind(RefHt=10, PLExp=0))
plant("uniform", "", uniform(EWS))
plant("uniform, level, for another rotor", "", uniform("0 12 0 0 0 0 0 0\n", RefHt_Uni=10, RefLength=1))
plant("uniform, as Fortran allows", "", uniform("# a\r\n0,12.,4*0 0 0 calm\r\n\r\n5 1.2D1 0 0 0 0 0 0 % b"))
plant("uniform with ten columns", "", uniform("0 12 0 0 0 0.2 0 0 8 99\n"))
plant("inclined once", "", uniform(VFlowAng=8))
plant("facing a turned wind", "", wind(PropagationDir=30), call("yaw", -30))
plant("a box", "", box())
plant("a turned box", "", box(), wind(PropagationDir=90), call("yaw", -90))
plant("a box for a bare tower", "", box(tower=False), NO_TOWER)
plant("a Bladed box", "", *BLADED)
plant("a native Bladed box", "", call("native", direction=30), call("yaw", -30))
plant("a HAWC box", "", call("hawc"))
plant("a key before its value", "", edit_inflow(lambda data: data.replace(b"False         Echo", b"Echo False")))

# The chain of files.
plant("still air", "wrong:still_air", run(CompInflow=0))
plant("free decay", "note:still_air", run(CompInflow=0, CompAero=0))
plant("no InflowWind input", "stops:missing_file", run(InflowFile="gone.dat"))
plant("no AeroDyn input", "stops:missing_file", run(AeroFile="gone.dat"))
plant("no wind file", "stops:missing_file", uniform(), remove("wind.wnd"))
plant("no box", "stops:missing_file", wind(WindType=3, FileName_BTS="gone.bts"))
plant("a box that is only ordered", "stops:missing_file stops:box_too_low", call("order", height=124))
plant("no .sum", "stops:missing_file", *BLADED, remove("box.sum"))
plant("no .twr", "stops:missing_file", *BLADED, wind(TowerFile=True))
plant("a root with its ending", "stops:missing_file", *BLADED, wind(FileNameRoot="box.wnd"))
plant("no HAWC file", "stops:missing_file", call("hawc"), remove("w.bin"))
plant("no native box", "stops:missing_file", call("native"), remove("box.wnd"))
plant("a TurbSim input as InflowFile", "stops:file_kind", box(), run(InflowFile="box.inp"))
plant("a box as InflowFile", "stops:file_kind", box(), run(InflowFile="box.bts"))
plant("a wind file as InflowFile", "stops:file_kind", uniform(), run(InflowFile="wind.wnd"))
plant("text as a Bladed box", "stops:file_kind", uniform(), wind(WindType=4, FileNameRoot="wind"))
plant("a Bladed box as text", "stops:file_kind", *BLADED, wind(WindType=2, FileName_Uni="box.wnd"))
plant("a Bladed box as a .bts", "stops:file_kind", *BLADED, wind(WindType=3, FileName_BTS="box.wnd"))
plant("a .bts as a Bladed box", "stops:file_kind", box(), copy("box.bts", "b.wnd"), wind(WindType=4, FileNameRoot="b"))
plant("a Bladed box as its scaling file", "stops:file_kind", *BLADED, wind(WindType=7, FileNameRoot="box.wnd"))
plant("a cut box", "stops:damaged_file", box(), edit("box.bts", lambda data: data[:-9]))
plant("a cut Bladed box", "stops:damaged_file", *BLADED, edit("box.wnd", lambda data: data[:-2]))
plant("a scaling file without TI_V", "stops:damaged_file", call("native"), lambda d: drop(d.file("scale.ipt"), "TI_V"))
plant("the .sum of another box", "stops:summary_of_another_box", call("bladed", speed=11), NO_TOWER)
plant("a wind file that is not used", "note:unused_wind_file", uniform(), wind(WindType=1))
plant("an unknown type", "stops:value", wind(WindType=0))
plant("no speed", "stops:value", wind(HWindSpeed=0))
plant("a negative exponent", "stops:value", wind(PLExp=-0.1))
plant("no RefLength", "stops:value", uniform(RefLength=0))
plant("a box to linearize in", "stops:linearize", box(), run(Linearize=True))

# The layout of the InflowWind input.
plant("the layout of 3.4", "stops:layout", old_layout)
plant("no lidar block", "stops:layout", lambda deck: drop(deck.inflow, "(?i)=.*lidar", 13))
plant("a lost title", "stops:layout", lambda deck: drop(deck.inflow, "^[A-Z]"))
plant("too few points", "stops:layout", wind(NWindVel=2))
plant("a point in a whole number", "stops:layout", wind(WindType=1.0))

# Uniform wind.
plant("RefLength", "wrong:reference_length", uniform(EWS, RefLength=1))
plant("RefHt_Uni", "wrong:reference_height", uniform(RefHt_Uni=150))
plant("RefHt_Uni with linear shear", "wrong:reference_height", uniform("0 12 0 0 0 0 1 0\n", RefHt_Uni=80))
plant("RefHt", "wrong:reference_height", wind(RefHt=10, PLExp=0.2))
plant("vertical speed and VFlowAng", "wrong:inclination_twice", uniform("0 9.903 0 1.392 0 0 0 0\n", VFlowAng=8))
plant("vertical speed and upflow", "wrong:inclination_twice", uniform("0 9.903 0 1.392 0 0 0 0 8\n"))
plant("an event after the run", "wrong:transient_after_run", uniform(event(60, "20 0 0 0 0.2 0 0")))
plant("an event that is cut off", "wrong:transient_after_run", uniform(EWS), run(TMax=35))
plant("an event before the output", "wrong:transient_before_output", uniform(EWS), run(TStart=45))
plant("an event at the start", "note:transient_at_start", uniform(STEADY + "10 20 0 0 0 0.2 0 0\n"))
plant("a part of a series", "note:transient_after_run", uniform(STEADY + "600 20 0 0 0 0.2 0 0\n"))
plant("a series that ends", "note:series_ends", uniform(STEADY + "50 20 0 0 0 0.2 0 0\n"))
plant("a repeated time", "stops:time_order", uniform(EWS.replace("36 ", "30 ")))
plant("two rows of one time", "wrong:time_order", uniform(2 * STEADY))
plant("times and speeds alone", "stops:row", uniform("0 8\n10 12\n"))
plant("a heading without a mark", "stops:row", uniform("Time Speed\n" + STEADY))
plant("a byte-order mark", "stops:row", uniform(), edit("wind.wnd", lambda data: codecs.BOM_UTF8 + b"! a\n" + data))
plant("no row", "stops:row", uniform("! a\n"))
plant("decimal commas", "wrong:row", uniform("0,0\t12,5\t0\t0\t0\t0,2\t0\t0\n"))
plant("8 columns after 9", "stops:row", uniform("0 12 0 0 0 0.2 0 0 8\n9 12 0 0 0 0.2 0 0\n"))
plant("9 columns after 8", "wrong:upflow_column", uniform(STEADY + "9 12 0 0 0 0.2 0 0 8\n"))
plant("8 columns in a farm", "note:eight_columns", uniform(), lambda deck: deck.file("farm.fstf").touch())
plant("feet", "wrong:feet", uniform("! (sec) (ft/s) (deg)\n0 39.4 0 0 0 0.2 0 0\n"))
plant("ECD with all components", "", uniform(ECD))
plant("ECD with X alone", "note:output_components", uniform(ECD), lambda deck: drop(deck.inflow, "Wind1VelY", 2))

# Directions.
plant("the same sign", "wrong:yaw_sign", wind(PropagationDir=90), call("yaw", 90))
plant("the same sign in the file", "wrong:yaw_sign", uniform("0 12 30 0 0 0.2 0 0\n"), call("yaw", 30))
plant("a wind from the side", "note:yaw_error", wind(PropagationDir=90))
plant("NacYaw without YawNeut", "wrong:yaw_neutral", wind(PropagationDir=-8), structure(NacYaw=8))
plant("two directions", "note:direction_twice", uniform("0 12 10 0 0 0.2 0 0\n", PropagationDir=10))
plant("idling at 30 degrees", "note:idling_yaw", FEATHERED, wind(HWindSpeed=42.5), call("yaw", -30))
plant("idling at 90 degrees", "", FEATHERED, wind(HWindSpeed=42.5), call("yaw", 90))
plant("HFlowAng", "note:skewed_box", box(skew=20), call("yaw", 20))
plant("an angle that type 7 ignores", "wrong:ignored_angle", call("native"), wind(VFlowAng=8))

# Boxes.
plant("80 m wide", "stops:box_too_narrow stops:box_too_low", box(width=80, height=80))
plant("124 m wide", "stops:box_too_narrow", call("bladed", width=124), NO_TOWER)
plant("128 m wide", "note:little_room", call("bladed", width=128), NO_TOWER)
plant("124 m high", "stops:box_too_low", box(height=124))
plant("a narrow HAWC box", "stops:box_too_narrow", call("hawc", dy=10))
plant("a narrow native box", "stops:box_too_narrow", call("native", width=100))
plant("a swayed platform", "stops:box_too_narrow", box(), structure(PtfmSway=20))
plant("blades below the grid", "wrong:rotor_below_grid note:no_hub_node", call("hawc", RefHt_HAWC=110, WindProfile=0))
plant("an inclined box, inclined", "wrong:inclination_twice", box(upflow=8), wind(VFlowAng=8))
plant("an output point above the box", "note:output_point", box(), wind(WindVziList=200))
plant("no tower points", "stops:tower_below_grid", box(height=145, tower=False))
plant("tower points that are lost", "stops:tower_below_grid", box(height=150, nz=5))
plant("a Bladed box without its tower", "stops:tower_below_grid", call("bladed"))
plant("a lifted grid", "note:off_centre_grid note:no_hub_node", box(height=178, width=150, scale_iec=2), NO_TOWER)
plant("an underground grid", "note:underground_grid", call("bladed", height=200))
plant("an underground HAWC grid", "note:underground_grid", call("hawc", dz=20))
plant("even counts", "note:no_hub_node", box(ny=10, nz=10, scale_iec=2))
plant("a box that runs out", "stops:box_runs_out", call("bladed", steps=16, periodic=False), NO_TOWER)
plant("a box that repeats", "note:box_repeats", box(), run(TMax=360))
plant("a HAWC box that repeats", "note:box_repeats", call("hawc", nx=64, dx=4))
plant("too many HAWC points", "stops:box_size " * 3, call("hawc", nx=128))
plant("the wrong HAWC grid", "wrong:box_size " * 3, call("hawc", ny=9, dy=20))
plant("a widened input", "wrong:stale_box", call("unmarked_box", width=140), call("order", width=160))
plant("another seed", "wrong:stale_box", box(), call("order", seed=2))
plant("an old box", "note:older_box", call("unmarked_box"), lambda deck: os.utime(deck.file("box.bts"), (1e9, 1e9)))
plant("the default exponent", "note:default_exponent", box(shear=None))
plant(
    "the default exponent, come out as 0",
    "wrong:box_exponent",
    call("unmarked_box", wind_type="1EWM50", shear=0),
    lambda deck: change(deck.file("box.inp"), PLExp="default"),
    lambda deck: os.utime(deck.file("box.inp"), (1e9, 1e9)),
)
plant("an unscaled box", "note:turbulence_intensity", box(scale_iec=0))
TALL = {"hub_height": 110, "width": 200, "height": 200}
plant("a box for a higher hub", "wrong:reference_height", box(**TALL, reference_height=110), NO_TOWER)
plant("a raised hub, with its speed kept", "note:raised_hub", box(**TALL), NO_TOWER)
plant("REFHT", "wrong:reference_height note:no_hub_node", call("native", reference=100))
