"""``iecwind ti`` on measurements."""

from dataclasses import asdict
from pathlib import Path
from typing import Any

from iecwind.cli.options import CLASS_KEYS
from iecwind.cli.output import (
    Format,
    document_of,
    notify,
    print_frame,
    print_json,
    print_rows,
    require_new_names,
    rows_of,
    save_rows,
)
from iecwind.core.errors import InputError, require_choice, require_range
from iecwind.loadset.basis import resolve
from iecwind.loadset.settings import Settings
from iecwind.measurements.category import Verdict, usual_range
from iecwind.measurements.high_rate import nearest_period
from iecwind.measurements.options import MastOptions
from iecwind.measurements.study import Binning, TurbulenceStudy, study_turbulence
from iecwind.standard.editions import EDITIONS
from iecwind.standard.ti_curves import class_curves

_SHOWN = ["wind_speed", "count", "ti_mean", "ti_std", "ti_char", "ti_rep", "ti_p90", "sigma_rep", "ti_iec", "category"]


def site_curves(paths: list[Path], flags: dict[str, Any], style: Format) -> None:
    """Study the files, then write and print what the flags ask for."""
    if "speeds" in flags:
        raise InputError("--speeds is for a class's curves; with measurements, use --min-speed or --speed-range")
    if ("export" in flags) != ("export_speed" in flags) or ("openfast" in flags and "export" not in flags):
        raise InputError("--export and --export-speed go together, and --openfast goes with them")
    require_new_names([flags.get("output")], [*paths, flags.get("cleaning"), flags.get("data_model")])
    design = resolve(Settings(**_picked(flags, CLASS_KEYS))).design.stated_class
    if design:
        flags.setdefault("speed_range", usual_range(design.edition, design))
    options = MastOptions(**_picked(flags, MastOptions.__dataclass_fields__))
    study = study_turbulence(list(paths), options, Binning(**_picked(flags, Binning.__dataclass_fields__)))
    if design:
        bins = study.tables["ti"]
        bins["ti_class"] = class_curves(design, bins["wind_speed"].to_numpy())["ti_ntm"]
    name = flags.get("table", "ti")
    require_choice("table for this data", name, study.tables)
    notify(study.notices)
    _write(study, name, paths[0], flags)
    if style == "csv":
        notify([*_overview(study), *_verdict(study.verdict)])
        print_frame(study.tables[name], style)
    elif "table" in flags:
        print_rows(rows_of(study.tables[name]), style)
    elif style == "json":
        print_json(_document(study))
    else:
        _print_report(study)


def _picked(flags: dict[str, Any], keys: Any) -> dict[str, Any]:
    return {key: flags[key] for key in keys if key in flags}


def _document(study: TurbulenceStudy) -> dict[str, Any]:
    return study.summary | asdict(study.verdict) | document_of(study)


def _write(study: TurbulenceStudy, name: str, source: Path, flags: dict[str, Any]) -> None:
    if "export" in flags:
        _export(study, Path(source), flags)
    if "output" in flags:
        rows = rows_of(study.tables[name])
        save_rows(Path(flags["output"]), rows, rows if "table" in flags else _document(study))
    if "plot" in flags:
        from iecwind.report.figures import save
        from iecwind.report.ti_plot import site_figure

        save(site_figure(study), Path(flags["plot"]))


def _export(study: TurbulenceStudy, source: Path, flags: dict[str, Any]) -> None:
    from iecwind.loadset.build import assemble
    from iecwind.loadset.folder import write_set
    from iecwind.loadset.series import make_series

    if not study.periods:
        raise InputError("--export needs ten minutes or more of records at 1 Hz or faster")
    require_range("export_speed", speed := flags["export_speed"], 0.1, 100, "m/s")
    row, sigma = nearest_period(study.tables["periods"], speed)
    period = study.tables["periods"].iloc[row]
    decimals = 3 if round(study.periods[row].step, 3) == round(study.periods[row].step, 9) else 5
    basis = resolve(
        Settings(series=source, decimals=decimals, **_picked(flags, ("hub_height", "diameter", "openfast")))
    )
    series = make_series(period["start"].replace(":", ""), study.periods[row].uniform_wind(), basis.winds)
    load_set = assemble(basis, series)
    write_set(load_set, flags["export"])
    if not {"hub_height", "diameter"} <= set(flags):
        rotor = f"hub height {basis.design.turbine.hub_height:g} m and diameter {basis.design.turbine.diameter:g} m"
        notify([f"The InflowWind input has {rotor}; set yours with --hub-height and --diameter."])
    notify(
        [
            f"Wrote {Path(flags['export'], load_set.cases[0].wind_file)}: the period from {period['start']} has "
            f"{period['wind_speed']:.2f} m/s and σ {period['sigma_u']:.2f} m/s, for {speed:g} m/s and the site's "
            f"90 % σ of {sigma:.2f} m/s."
        ]
    )


def _print_report(study: TurbulenceStudy) -> None:
    sections = {
        "columns": "Columns",
        "filters": "Records that each filter removed",
        "shear-bands": "Shear exponent of the records; p10 is exceeded by 10 %",
        "periods": "Periods",
        "spectra-fit": "Spectra: Λ1 in m, and the root mean square of ln(measured/model)",
    }
    for name, title in sections.items():
        if name in study.tables and not study.tables[name].empty:
            print(f"{title}:")
            print_rows(rows_of(study.tables[name].head(40).round(3)), "table")
            print(f"... --table {name} lists all\n" if len(study.tables[name]) > 40 else "")
    print(*_overview(study), sep="\n", end="\n\n")
    bins = study.tables["ti"]
    shown = bins[[*_SHOWN, *(["ti_class"] if "ti_class" in bins else [])]].round(4)
    print_rows(rows_of(shown.assign(note=bins["thin"].map({True: "thin", False: ""}))), "table")
    print("", *_verdict(study.verdict), sep="\n")


def _overview(study: TurbulenceStudy) -> list[str]:
    summary = study.summary
    span = f" from {summary['first']} to {summary['last']}" if summary["first"] else ""
    height = f" at {summary['height']:g} m" if summary["height"] else ""
    columns = study.tables["columns"].set_index("mean")["std"].dropna()
    used = ", ".join(f"{name} with {columns[name]}" if name in columns else name for name in summary["anemometers"])
    lines = [f"{summary['records']:,} records{span}; {summary['used']:,} used{height}: {used}."]
    if recovery := summary.get("recovery"):
        lines.append(
            "Data recovery: {logged:.1%} logged, {speed:.1%} with a speed, {sigma:.1%} with a σ.".format(**recovery)
        )
    if summary.get("shear_records"):
        heights = ", ".join(f"{height:g}" for height in summary["shear_heights"])
        lines.append(f"Shear exponent of the mean profile: {summary['shear']:.4f} ({heights} m).")
    return lines


def _verdict(verdict: Verdict) -> list[str]:
    rules, (low, high) = EDITIONS[verdict.edition], verdict.speed_range
    lines = []
    if verdict.category is None:
        lines.append(
            f"No category of {rules.title} can be named: no bin from {low:g} to {high:g} m/s has enough records."
        )
    else:
        answer = (
            "No category covers the site: it needs class S"
            if verdict.category == "S"
            else f"Category {verdict.category} is the lowest that covers the site"
        )
        lines.append(
            f"{answer} ({rules.title}; 90 % σ against NTM from {verdict.checked[0]:g} to {verdict.checked[-1]:g} m/s)."
        )
        if unjudged := [str(v) for v in range(int(-(-low // 1)), int(high) + 1) if v not in verdict.checked]:
            lines.append(f"Too few records to judge at {', '.join(unjudged)} m/s.")
        lines += [
            f"Category {c} fails at {', '.join(f'{v:g}' for v in at)} m/s." for c, at in verdict.fails.items() if at
        ]
        name = "I15 (a = 2)" if rules.uses_i15 else "Iref"
        lines.append(f"{name}: {verdict.iref_fitted:.4f} fitted, {verdict.iref_covering:.4f} to cover every bin.")
    if verdict.i15 is not None:
        slope = "no a" if verdict.ti_slope is None else f"a = {verdict.ti_slope:.2f}"
        lines.append(f"The line of IEC 61400-2 through all bins: I15 = {verdict.i15:.4f}, {slope}.")
    return lines
