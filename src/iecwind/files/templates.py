"""The templates of the files that iecwind writes: Jinja2 for those with logic, plain text for the others."""

from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

from iecwind.files.text import number_text

if TYPE_CHECKING:
    from jinja2 import Environment


@cache
def _environment() -> "Environment":
    # Loading Jinja2 would take a fifth of the time of a set that has only uniform winds.
    from jinja2 import Environment, FileSystemLoader, StrictUndefined, select_autoescape

    environment = Environment(
        loader=FileSystemLoader(_template_folder()),
        undefined=StrictUndefined,
        autoescape=select_autoescape(["html.j2"]),
        finalize=lambda value: number_text(value) if isinstance(value, float) else value,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
        auto_reload=False,
    )
    environment.filters["cell"] = cell
    return environment


def _template_folder() -> Path:
    """A wheel holds the templates inside the package; an editable install finds them in the checkout."""
    package = Path(__file__).parents[1]
    in_wheel = package / "templates"
    in_checkout = package.parents[1] / "templates"
    if not in_wheel.is_dir() and in_checkout.is_dir():
        return in_checkout
    return in_wheel


def cell(value: object) -> str:
    """A value padded so that the keys of an OpenFAST input line up. Text is quoted."""
    if isinstance(value, float):
        value = number_text(value)
    elif value is None:
        value = '"default"'
    elif isinstance(value, str):
        value = f'"{value}"'
    return f"{value!s:<13}"


def fill(template: str, **values: object) -> str:
    """The text of ``templates/<template>.txt``, with each ``{name}`` replaced."""
    return (_template_folder() / f"{template}.txt").read_text("ascii").format(**values)


def render(template: str, **values: object) -> str:
    """The text of ``templates/<template>.j2``."""
    return _environment().get_template(f"{template}.j2").render(values)
