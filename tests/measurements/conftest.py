import numpy as np
import pandas as pd
import pytest

from iecwind import Binning, MastOptions, study_turbulence


@pytest.fixture
def mast(tmp_path):
    """Study a file of the given columns. Numbers stand for constant columns."""

    def study(columns, step="10min", binning=None, **options):
        count = max(np.size(values) for values in columns.values())
        frame = pd.DataFrame({"Timestamp": pd.date_range("2024-01-01", periods=count, freq=step), **columns})
        frame.to_csv(tmp_path / "mast.csv", index=False)
        return study_turbulence([tmp_path / "mast.csv"], MastOptions(**options), Binning(**(binning or {})))

    return study
