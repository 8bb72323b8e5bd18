"""The ``iecwind`` command. Only the module of the command that was asked for is loaded."""

import gc
import io
import os
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from importlib import import_module
from typing import NoReturn

from iecwind import __version__
from iecwind.core.errors import InputError, unknown

# The commands in the order of the work. Each has a module of its name, with ``command`` and ``EXAMPLE``.
WORKFLOW = {
    "Assess the site": {
        "ti": "TI curves of a class, or of a mast with its turbulence category",
        "site": "The long-term climate of a mast, and the class that covers it",
        "terrain": "Terrain complexity, inflow angles and measurement sectors from a map",
        "farm": "Effective turbulence, energy and a verdict for each turbine of a layout",
        "spacing": "The least distance at which two turbines meet a turbulence category",
    },
    "Make wind inputs": {
        "init": "Write a commented iecwind.toml to start from",
        "gen": "Write a load-case set for a class and a turbine",
        "turb": "Make the turbulence boxes of a set, of a TurbSim input or of a box order",
        "convert": "Write a turbulence box as a .bts, as HAWC2 files or as a Bladed .wnd",
    },
    "Simulate": {
        "run": "Run a set through OpenFAST",
        "loads": "Statistics, fatigue loads and extreme loads of outputs or of a set",
    },
    "Inspect": {
        "check": "Audit a set, any tool's wind files, a box or an OpenFAST deck",
        "plot": "Plot a wind file or a box, or write the HTML page of a set",
    },
}
COMMANDS = [name for group in WORKFLOW.values() for name in group]
BAD_INPUT = 2


def main(arguments: Sequence[str] | None = None) -> NoReturn:
    """Run one command. The exit status is 0 for done, 1 for a difference or a failed run, 2 for bad input."""
    name, *rest = (sys.argv[1:] if arguments is None else arguments) or ["--help"]
    for stream in (sys.stdout, sys.stderr):
        # A console that cannot show a character must not end the command.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        if name in ("--help", "-h"):
            print(_overview())
        elif name == "--version":
            print(f"iecwind {__version__}")
        elif name in COMMANDS:
            _run(name, rest)
        else:
            raise unknown("command", name, COMMANDS)
    except (InputError, OSError) as error:
        print(f"error: {error}", file=sys.stderr)
        sys.exit(BAD_INPUT)
    sys.exit(0)


@contextmanager
def lasting_imports() -> Iterator[None]:
    """What imports create lives to the end. Sparing it the collector's passes saves a sixth of a short command.

    A program that calls ``main`` after loading Typer itself keeps its own objects collectable.
    """
    own_process = "typer" not in sys.modules or gc.get_freeze_count() > 0
    gc.disable()
    try:
        yield
    finally:
        if own_process:
            gc.freeze()
        gc.enable()


def _run(name: str, arguments: list[str]) -> None:
    # BLAS would start a thread for each core as numpy loads; no command gains from them.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    with lasting_imports():
        import typer

        from iecwind.cli.slips import ForgivingCommand

        module = import_module(f"iecwind.cli.{name}")
    # Rich lays out the help. Errors stay plain, so that a message is one line that a script can search.
    wants_help = bool({"--help", "-h"} & set(arguments))
    app = typer.Typer(
        add_completion=False,
        pretty_exceptions_enable=False,
        rich_markup_mode="markdown" if wants_help else None,
    )
    register = app.command(
        cls=ForgivingCommand,
        epilog=f"Example: `{module.EXAMPLE}`",
        context_settings={"help_option_names": ["--help", "-h"]},
    )
    register(module.command)
    app(arguments, prog_name=f"iecwind {name}")


def _overview() -> str:
    lines = ["Usage: iecwind COMMAND [OPTIONS]", "", "IEC 61400 wind inputs for OpenFAST."]
    for title, group in WORKFLOW.items():
        lines += ["", f"{title}:", *(f"  {name:<9}{summary}" for name, summary in group.items())]
    lines += ["", "iecwind COMMAND --help lists a command's options; iecwind --version prints the version."]
    return "\n".join([*lines, "", "Example: iecwind gen --class IIB"])
