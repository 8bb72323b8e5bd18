"""A farm's climate from one node of a reanalysis's grid."""

import numpy as np
import pandas as pd
import pytest


@pytest.mark.parametrize("choice", ["--node 2", "--position 55.5,8"])
def test_a_node_is_chosen_as_the_message_says(farm, tmp_path, choice):
    time = pd.date_range("2024-01-01", periods=100, freq="h", name="time")
    speed = np.resize([6.25, 7.25, 8.25, 9.25], 100)
    nodes = [
        pd.DataFrame({"lat": 55.5, "lon": longitude, "WS90m": speed + more, "WD90m": np.arange(100), "t2m": 280}, time)
        for longitude, more in ((7.75, 0), (8, 2))
    ]
    pd.concat(nodes).to_csv(tmp_path / "grid.csv")
    result = farm([(0, 0)], choice, climate="grid.csv")
    assert result["turbines"]["speed_mean"].iloc[0] == pytest.approx(speed.mean() + 2)
