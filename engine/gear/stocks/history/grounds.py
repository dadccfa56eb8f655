"""Where each gear fishes today."""

import pandas as pd

from baraza.engine.gear.stocks.history.periods import of_today
from baraza.engine.gear.stocks.history.sums import GRID, History


def trips_by_cell(history: History) -> pd.DataFrame:
    """Return today's `gear`, the `latitude` and `longitude` of the middle of a grid cell, and its `trips`."""
    positions = of_today(history, "positions").astype({"gear": str})
    cells = positions.assign(latitude=(positions["north"] + 0.5) * GRID, longitude=(positions["east"] + 0.5) * GRID)
    return cells.groupby(["gear", "latitude", "longitude"], as_index=False)[["trips"]].sum()
