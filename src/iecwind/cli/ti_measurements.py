"""``iecwind ti`` on measurements."""

import math
from collections.abc import Iterable
from dataclasses import asdict
from pathlib import Path
from typing import Any

from iecwind.cli.measurement_files import (
    RECORD_FILES,
    require_record_names,
    show_columns,
    write_column_map,
    write_record_files,
)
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
from iecwind.measurements.category import Verdict, usual_range
from iecwind.measurements.high_rate import nearest_period
from iecwind.measurements.options import MastOptions
from iecwind.measurements.records import read_records
from iecwind.measurements.study import Binning, TurbulenceStudy, study_records
from iecwind.standard.classes import WindClass
from iecwind.standard.editions import EDITIONS
from iecwind.standard.ti_curves import class_curves

_SHOWN = ["wind_speed", "count", "ti_mean", "ti_std", "ti_char", "ti_rep", "ti_p90", "sigma_rep", "ti_iec"]
_INTERVAL = {"ti_iec_low": "low", "ti_iec_high": "high"}
_SENSOR_KEYS = ["quantity", "height", "boom", "unit", "mean", "std", "max"]
_MOST_ROWS = 50
# Of a fit of Mann's model: the periods, and the root mean square of ln(measured/model).
_FEW_PERIODS, _POOR_FIT = 3, 0.5


def site_curves(paths: list[Path], flags: dict[str, Any], style: Format) -> None:
    """Study the files, then write and print what the flags ask for."""
    if "speeds" in flags:
        raise InputError("--speeds is for a class's curves; with measurements, use --min-speed or --speed-range")
    if ("export" in flags) != ("export_speed" in flags) or ("openfast" in flags and "export" not in flags):
        raise InputError("--export and --export-speed go together, and --openfast goes with them")
    inputs = [*paths, flags.get("cleaning"), flags.get("data_model"), flags.get("columns")]
    require_new_names([flags.get("output")], inputs)
    require_record_names(flags, inputs)
    design = _stated_class(flags)
    if design:
        flags.setdefault("speed_range", usual_range(design.edition, design))
    options = MastOptions(**_picked(flags, MastOptions.__dataclass_fields__))
    binning = Binning(**_picked(flags, Binning.__dataclass_fields__))
    if "write_columns" in flags:
        write_column_map(paths, options, Path(flags["write_columns"]))
        return
    if flags.get("table") == "columns" and not {"plot", "export", *RECORD_FILES} & set(flags):
        show_columns(paths, options, flags.get("output"), style)
        return
    study = study_records(read_records(paths, options), options, binning, lean="write_records" not in flags)
    if design:
        bins = study.tables["ti"]
        ntm = class_curves(design, bins["wind_speed"].to_numpy())["ti_ntm"]
        bins.insert(list(bins).index("ti_iec_low"), "ti_class", ntm)
    name = flags.get("table", "ti")
    if name == "mann" and name not in study.tables:
        raise InputError("--table mann needs a sonic's three components, Ux, Uy and Uz, at 1 Hz or faster")
    require_choice("table for this data", name, study.tables)
    notify(study.notices)
    if name == "mann":
        notify(_mann_lines(study, options.min_speed))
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


def _stated_class(flags: dict[str, Any]) -> WindClass | None:
    stated = _picked(flags, CLASS_KEYS)
    if not stated:
        return None
    from iecwind.loadset.basis import resolve
    from iecwind.loadset.settings import Settings

    return resolve(Settings(**stated)).design.stated_class


def _picked(flags: dict[str, Any], keys: Iterable[str]) -> dict[str, Any]:
    return {key: flags[key] for key in keys if key in flags}


def _document(study: TurbulenceStudy) -> dict[str, Any]:
    return study.summary | asdict(study.verdict) | document_of(study)


def _write(study: TurbulenceStudy, name: str, source: Path, flags: dict[str, Any]) -> None:
    write_record_files(study._campaign, flags)
    if "export" in flags:
        _export(study, Path(source), flags)
    if "output" in flags:
        rows = rows_of(study.tables[name])
        document = rows if "table" in flags else _document(study)
        save_rows(Path(flags["output"]), rows, document)
    if "plot" in flags:
        from iecwind.report.figures import save
        from iecwind.report.ti_plot import site_figure

        save(site_figure(study), Path(flags["plot"]))


def _export(study: TurbulenceStudy, source: Path, flags: dict[str, Any]) -> None:
    from iecwind.loadset.basis import resolve
    from iecwind.loadset.build import assemble
    from iecwind.loadset.folder import write_set
    from iecwind.loadset.series import make_series
    from iecwind.loadset.settings import Settings

    if not study.periods:
        raise InputError("--export needs ten minutes or more of records at 1 Hz or faster")
    speed = flags["export_speed"]
    require_range("export_speed", speed, 0.1, 100, "m/s")
    row, sigma = nearest_period(study.tables["periods"], speed)
    period = study.tables["periods"].iloc[row]
    step = study.periods[row].step
    is_whole_milliseconds = round(step, 3) == round(step, 9)
    decimals = 3 if is_whole_milliseconds else 5
    basis = resolve(
        Settings(series=source, decimals=decimals, **_picked(flags, ("hub_height", "diameter", "openfast")))
    )
    series = make_series(period["start"].replace(":", ""), study.periods[row].uniform_wind(), basis.winds)
    load_set = assemble(basis, series)
    write_set(load_set, flags["export"])
    if "hub_height" not in flags or "diameter" not in flags:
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
        "columns": "Sensors; --table columns shows every column, and why",
        "filters": "Records that each filter removed",
        "shear-bands": "Shear exponent of the records; p10 is exceeded by 10 %",
        "periods": "Periods",
        "spectra-fit": "Spectra: Λ1 in m, and the root mean square of ln(measured/model)",
        "mann": "Mann's model; --table mann gives the flags for gen",
    }
    for name, title in sections.items():
        table = study.tables.get(name)
        if table is None or table.empty:
            continue
        if name == "columns":
            table = table[table["mean"].notna()][_SENSOR_KEYS]
        print(f"{title}:")
        print_rows(rows_of(table.head(_MOST_ROWS).round(3)), "table")
        if len(table) > _MOST_ROWS:
            print(f"... --table {name} lists all")
        print()
    print("\n".join(_overview(study)))
    print()
    bins = study.tables["ti"]
    columns = [name for name in (*_SHOWN, *_INTERVAL, "category", "ti_class") if name in bins]
    notes = bins["thin"].map({True: "thin", False: ""})
    shown = bins[columns].round(4).rename(columns=_INTERVAL).assign(note=notes)
    print_rows(rows_of(shown), "table")
    if not bins.empty:
        print("From low to high is the 90 % interval of ti_iec, without the sensor's error or other seasons.")
    print()
    print("\n".join(_verdict(study.verdict)))


def _mann_lines(study: TurbulenceStudy, min_speed: float) -> list[str]:
    """How to use the fit to all periods, and why it may be in doubt."""
    if study.tables["mann"].empty:
        return [f"No period of 10 minutes has three varying components and {min_speed:g} m/s or more (--min-speed)."]
    fit = study.tables["mann"].iloc[0]
    lines = [
        f"For gen: --spectrum mann --mann-length {fit['mann_length']:.3g} --mann-gamma {fit['mann_gamma']:g}. "
        f"For the strength too, add --dlc 1.2 --speeds {fit['wind_speed']:.3g} --mann-alpha-epsilon "
        f"{fit['mann_alpha_epsilon']:.3g}. They hold at the sonic's height."
    ]
    if fit["periods"] < _FEW_PERIODS:
        lines.append(f"The fit rests on {10 * fit['periods']} minutes only, so it is uncertain.")
    if fit["at_limit"] or fit["misfit"] > _POOR_FIT:
        lines.append(
            "The model does NOT fit this record well, or the record does not show L. "
            "It is meant for steady, neutral wind, with w positive upwards."
        )
    return lines


def _overview(study: TurbulenceStudy) -> list[str]:
    summary = study.summary
    span = f" from {summary['first']} to {summary['last']}" if summary["first"] else ""
    height = f" at {summary['height']:g} m" if summary["height"] else ""
    std_columns = study.tables["columns"].set_index("mean")["std"].dropna()
    anemometers = []
    for name in summary["anemometers"]:
        anemometers.append(f"{name} with {std_columns[name]}" if name in std_columns else name)
    used = ", ".join(anemometers)
    lines = [f"{summary['records']:,} records{span}; {summary['used']:,} used{height}: {used}."]
    recovery = summary.get("recovery")
    if recovery:
        lines.append(
            "Data recovery: {logged:.1%} logged, {speed:.1%} with a speed, {sigma:.1%} with a σ.".format(**recovery)
        )
    if summary.get("shear_records"):
        heights = _listed(summary["shear_heights"])
        lines.append(f"Shear exponent of the mean profile: {summary['shear']:.4f} ({heights} m).")
    return lines


def _verdict(verdict: Verdict) -> list[str]:
    lines = _category_lines(verdict)
    if verdict.i15 is not None:
        slope = "no a" if verdict.ti_slope is None else f"a = {verdict.ti_slope:.2f}"
        lines.append(f"The line of IEC 61400-2 through all bins: I15 = {verdict.i15:.4f}, {slope}.")
    return lines


def _category_lines(verdict: Verdict) -> list[str]:
    rules = EDITIONS[verdict.edition]
    low, high = verdict.speed_range
    if verdict.lacking:
        return [f"No category of {rules.title} can be named: {verdict.lacking}."]
    if verdict.category is None:
        return [f"No category of {rules.title} can be named: no bin from {low:g} to {high:g} m/s has enough records."]
    if verdict.category == "S":
        answer = "No category covers the site: it needs class S"
    else:
        answer = f"Category {verdict.category} is the lowest that covers the site"
    checked = verdict.checked
    lines = [f"{answer} ({rules.title}; 90 % σ against NTM from {checked[0]:g} to {checked[-1]:g} m/s)."]
    lines += _doubt_lines(verdict)
    whole_speeds = range(math.ceil(low), math.floor(high) + 1)
    unjudged = [speed for speed in whole_speeds if speed not in checked]
    if unjudged:
        lines.append(f"Too few records to judge at {_listed(unjudged)} m/s.")
    for category, speeds in verdict.fails.items():
        if speeds:
            lines.append(f"Category {category} fails at {_listed(speeds)} m/s.")
    name = "I15 (a = 2)" if rules.uses_i15 else "Iref"
    lines.append(f"{name}: {verdict.iref_fitted:.4f} fitted, {verdict.iref_covering:.4f} to cover every bin.")
    return lines


def _doubt_lines(verdict: Verdict) -> list[str]:
    """Whether the category holds over the intervals, and if not, whose limits lie inside them."""
    assert verdict.category_interval is not None
    lowest, highest = verdict.category_interval
    if lowest == highest:
        return ["That holds at both ends of the 90 % intervals."]
    lines = [f"That is not certain: within the 90 % intervals the category is from {lowest} to {highest}."]
    letters = [*verdict.in_doubt, "S"]
    for letter in letters[letters.index(lowest) : letters.index(highest)]:
        speeds = _listed(verdict.in_doubt[letter])
        lines.append(f"The limit of category {letter} lies inside the interval at {speeds} m/s.")
    return lines


def _listed(numbers: Iterable[float]) -> str:
    return ", ".join(f"{number:g}" for number in numbers)
