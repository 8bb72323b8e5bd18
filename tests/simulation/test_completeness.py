import numpy as np
import pytest

from iecwind.simulation.openfast.completeness import why_incomplete
from tests.loads.outputs import binary, text


@pytest.fixture
def fst(tmp_path):
    path = tmp_path / "case.fst"
    path.write_text("--- title\nA case\n10.1 TMax\n0.05 DT\n0.25 DT_Out\n")
    return path


def series(end, step=0.25, channels=2):
    time = np.arange(0, end + step / 2, step)
    return time, {(f"C{number}", "m"): np.sin(time + number) for number in range(channels)}


@pytest.mark.parametrize("layout", [1, 2, 3, 4])
def test_a_binary_output_must_reach_the_last_output_step(fst, layout):
    output = fst.with_suffix(".outb")
    whole = binary(*series(10), layout)
    for content, reason in [
        (whole, None),
        (whole + b"left by a longer run", None),
        (whole[:-1], "case.outb is cut off; was the disk full?"),
        (whole[:9], "case.outb is cut off; was the disk full?"),
        (b"", "case.outb is cut off; was the disk full?"),
        (bytes(100), "case.outb has a damaged header; was the disk full?"),
        (binary(*series(9.75), layout), "case.outb ends at 9.75 s of 10.1 s; was the disk full?"),
    ]:
        output.write_bytes(content)
        assert why_incomplete(fst) == reason


@pytest.mark.parametrize("channels", [2, 9000])
@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
def test_a_text_output_must_reach_the_last_output_step(fst, channels, line_end):
    output = fst.with_suffix(".out")
    whole = text(*series(10, channels=channels)).replace("\n", line_end)
    output.write_bytes(whole.encode())
    assert why_incomplete(fst) is None
    for cut in (whole[:-5], whole[: whole.index("0.0000")], ""):
        output.write_bytes(cut.encode())
        assert "case.out is cut off" in why_incomplete(fst)
    output.write_text(text(*series(9.75, channels=channels)))
    assert "ends at 9.75 s of 10.1 s" in why_incomplete(fst)


def test_both_outputs_must_be_whole(fst):
    assert why_incomplete(fst) == "OpenFAST wrote no output"
    fst.with_suffix(".outb").write_bytes(binary(*series(10)))
    fst.with_suffix(".out").write_text(text(*series(5)))
    assert "case.out ends at 5 s" in why_incomplete(fst)


@pytest.mark.parametrize(("channels", "gap", "thorough"), [(2, 40, False), (9000, 300_000, False), (9000, 3, True)])
def test_a_disk_that_was_full_for_a_while_leaves_zeros_before_the_end(fst, channels, gap, thorough):
    content = bytearray(text(*series(10, channels=channels)).encode())
    start = len(content) // 3
    content[start : start + gap] = bytes(gap)
    fst.with_suffix(".out").write_bytes(content)
    assert "case.out has a gap" in why_incomplete(fst, thorough=thorough)
