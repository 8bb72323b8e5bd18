"""A small HAWC2 model, and a reader of htc files that owes nothing to the package."""

from pathlib import Path

MODEL = """\
; A toy turbine
begin simulation;
  time_stop 10;
  logfile ./log/toy.log;
  begin newmark;
    deltat 0.02;
  end newmark;
end simulation;
continue_in_file ./parts/aero.inc;
begin wind;
  density 1.19; thin air
  wsp 7;
  tint 0.3;
  horizontal_input 0;
  windfield_rotations 5 3 1;
  center_pos0 0 0 -90;
  shear_format 1 0;
  turb_format 0;
  tower_shadow_method 3;
  begin tower_shadow_potential_2;
    tower_mbdy_link tower;
  end tower_shadow_potential_2;
end wind;
begin dll;
  begin type2_dll;
    filename ./control/toy.dll;
    begin output;
      general time;
    end output;
  end type2_dll;
end dll;
begin output;
  filename ./res/toy;
  time 5 10;
  data_format hawc_binary;
  general time;
  wind free_wind 1 0 0 -90;
end output;
exit;
"""
AERO = "begin aero;\n  nblades 3;\nend aero;\nexit;\n"


def write_model(folder=".", text=MODEL):
    """The model as htc/toy.htc, with its include."""
    for name, content in (("htc/toy.htc", text), ("parts/aero.inc", AERO)):
        path = Path(folder, name)
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return Path(folder, "htc/toy.htc")


def with_wind_lines(*lines):
    return MODEL.replace("end wind;", "\n".join([*lines, "end wind;"]))


def statements(content):
    """The values of each line by its path, as in ``wind/mann/box_dim_u``. A key that repeats has several lists."""
    data = content if isinstance(content, bytes) else Path(content).read_bytes()
    found = {}
    blocks = []
    for line in data.decode("latin-1").split("\n"):
        key, *values = line.partition(";")[0].split() or [""]
        key = key.lower()
        if key == "begin":
            blocks.append(values[0].lower())
        elif key == "end":
            assert blocks.pop() == values[0].lower()
        elif key:
            found.setdefault("/".join([*blocks, key]), []).append([_value(word) for word in values])
    assert not blocks
    return found


def values(content):
    """The same for a file in which no key repeats."""
    found = statements(content)
    assert {len(lists) for lists in found.values()} == {1}
    return {key: lists[0] for key, lists in found.items()}


def _value(word):
    try:
        return float(word)
    except ValueError:
        return word
