import json
from pathlib import Path

import pytest

from tests.loads.cosines import TIME, channels
from tests.loads.outputs import binary
from tests.support import manifest


@pytest.fixture
def make(cli):
    def make(flags, amplitude=lambda case: case["wind_speed"], folder="set", mean=0.0):
        cli(f"gen --class IIB --start 10 --duration 20 -o {folder} {flags}")
        cases = manifest(folder)["cases"]
        for case in cases:
            path = Path(folder, case["fst_file"] or case["id"] + ".fst").with_suffix(".outb")
            path.write_bytes(binary(TIME, channels(amplitude(case), mean)))
        return cases

    return make


@pytest.fixture
def loads(cli):
    def loads(flags="", status=0):
        return json.loads(cli(f"loads set --no-page --jobs 1 --format json {flags}", status=status).out)

    return loads
