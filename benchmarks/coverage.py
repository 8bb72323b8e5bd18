"""How often the 90 % intervals of ``site`` and ``ti`` hold the truth, in made-up climates.

python benchmarks/coverage.py [TRIALS [WORLD ...]]

With the default of 200 trials, each share has a standard error of 2 points.
"""

import sys
from dataclasses import replace

import numpy as np
from worlds import WORLDS, YEAR, estimates, mast_and_reference, simulate, truth, turbulence

from iecwind import ti_by_speed
from iecwind.measurements.intervals import representative_factors

# The reference's years, or none, and the campaign's days.
CAMPAIGNS = [(20, 365), (10, 90), (None, 365), (None, 90)]


def report(label, found, true):
    estimate, low, high = np.array(found).T
    errors = 100 * (estimate / true - 1)
    print(
        f"{label:<44} covered {np.mean((low <= true) & (true <= high)):4.0%}, truth above {np.mean(true > high):3.0%}; "
        f"bias {errors.mean():+5.1f} %, sd {errors.std():4.1f} %, width {100 * np.mean((high - low) / true):4.1f} %",
        flush=True,
    )


def speeds(name, trials, random):
    world = WORLDS[name]
    true = dict(zip(("mean", "v50"), truth(world, 40, random), strict=True))
    for years, days in CAMPAIGNS:
        results = []
        for _ in range(trials):
            campaign, reference = mast_and_reference(world, years or 3, days, random)
            results.append(estimates(campaign, reference if years else None))
        for key in results[0]:
            label = f"{name}: {key}, {days} days, reference {years}"
            report(label, [result[key] for result in results], true[key])


def other_means(name, trials, random):
    """A year's campaign with a reference of monthly means, and with no reference but the true variability stated."""
    world = WORLDS[name]
    years = simulate(world, 500 * YEAR, random).site.reshape(500, YEAR).mean(axis=1)
    stated = {"variability": 100 * years.std() / years.mean()}
    monthly = []
    alone = []
    for _ in range(trials):
        campaign, reference = mast_and_reference(world, 20, 365, random)
        months = reference.wind["speed"].resample("MS").agg(speed="mean", hours="count").assign(direction=np.nan)
        monthly.append(estimates(campaign, replace(reference, wind=months, step=30 * 86_400), with_v50=False)["mean"])
        alone.append(estimates(campaign, None, stated=stated)["mean"])
    report(f"{name}: mean, 365 days, monthly reference", monthly, years.mean())
    report(f"{name}: mean, 365 days, stated {stated['variability']:.1f} %", alone, years.mean())


def sigmas(name, trials, random):
    """The truth of a bin is that of all campaigns together. Thin bins are left out, as in a verdict."""
    for days in (30, 365):
        campaigns = [turbulence(WORLDS[name], days, random) for _ in range(trials)]
        true = ti_by_speed(*np.concatenate(campaigns, axis=1)).set_index("wind_speed")["sigma_rep"]
        found = []
        for speed, sigma in campaigns:
            used = speed >= 3
            low, high = representative_factors(600.0 * np.flatnonzero(used), speed[used], sigma[used], 600.0)
            bins = ti_by_speed(speed, sigma).assign(low=low, high=high).query("not thin").dropna(subset="low")
            ratio = bins["sigma_rep"].to_numpy() / true[bins["wind_speed"]].to_numpy()
            found += zip(ratio, ratio * bins["low"], ratio * bins["high"], bins["count"], strict=True)
        found = np.array(found)
        report(f"{name}: TI, {days} days", found[:, :3], 1.0)
        report(f"{name}: TI, {days} days, bins under 200 records", found[found[:, 3] < 200, :3], 1.0)


def main() -> None:
    trials = int(sys.argv[1]) if len(sys.argv) > 1 else 200
    for name in sys.argv[2:] or WORLDS:
        random = np.random.default_rng(list(name.encode()))
        speeds(name, trials, random)
        sigmas(name, trials, random)
        other_means(name, trials, np.random.default_rng([1, *name.encode()]))


if __name__ == "__main__":
    main()
