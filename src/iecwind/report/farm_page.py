"""One self-contained HTML page of a farm study."""

from iecwind.farm.study import FarmStudy
from iecwind.files.templates import render
from iecwind.report import farm_plot
from iecwind.report.cells import cell, frame_table
from iecwind.report.farm_words import headline
from iecwind.report.figures import embedded


def farm_page(study: FarmStudy) -> str:
    """The verdict first; then the layout, the turbulence and the energy."""
    summary = study.summary
    checks = study.tables["checks"]
    name = summary["worst"] or checks["name"].iloc[0]
    turbines = study.tables["turbines"].drop(columns=["x", "y", "gross_capacity_factor", "regulated_capacity_factor"])
    return render(
        "farm.html",
        count=summary["turbine_count"],
        lines=headline(study),
        notices=study.notices,
        worst=name,
        worst_checks=frame_table(checks[checks["name"] == name].drop(columns="name")),
        checks=frame_table(checks),
        turbines=frame_table(turbines.dropna(axis=1, how="all")),
        inputs={key: cell(value) for key, value in summary["inputs"].items() if value not in (None, {})},
        layout=embedded(farm_plot.layout_figure(study), "png"),
        turbulence=embedded(farm_plot.turbulence_figure(study), "png") if summary["worst"] else None,
        loss=embedded(farm_plot.loss_figure(study)) if summary["gross_gwh"] else None,
    )
