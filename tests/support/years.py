"""Made-up years of landings, as the frames that a history is summed from."""

from itertools import product

import numpy as np
import pandas as pd

from baraza.engine.gear.stocks.history.adding import with_years
from baraza.engine.gear.stocks.history.summing import history_of
from baraza.engine.gear.stocks.history.today import logbook_of_today
from baraza.engine.gear.stocks.raising import blank

USUAL = {"site": "Bay", "ground": "", "gear": "Trap", "species": "Rabbitfish", "fisher_days": 1.0, "weighed": True}
USUAL |= {"kg": 2.0, "value": np.nan, "cm": np.nan, "fish": 1}


def landings(years, months=range(1, 13), each=3, **columns):
    """So many equal trips in each month, with one species each."""
    year, month, day = np.array(list(product(years, months, range(each)))).T
    return pd.DataFrame({"year": year, "month": month, "day": day} | USUAL | columns)


def summed(*frames):
    rows = pd.concat(frames, ignore_index=True)
    rows = rows.assign(trip=rows.index)
    return history_of(rows, rows, rows)


def model_of(*histories):
    """The stock model after each of these files was opened in turn."""
    web = blank("Ours", "?")
    for history in histories:
        web = with_years(web, logbook_of_today(history), history, "Other fish")
    return web


def steady_gears(count, years, site_joins, seed):
    """Gears with no trend, but with good and bad years and a season.

    If a site joins midway, it catches three times as much, and is logged only in the best months.
    """
    generator = np.random.default_rng(seed)
    frames = [landings(range(2010, 2010 + years), each=2)]
    if site_joins:
        frames.append(landings(range(2010 + years // 2, 2010 + years), range(1, 5), 8, site="Cape", kg=6.0))
    rows = pd.concat(frames).merge(pd.DataFrame({"number": range(count)}), how="cross")
    good_year = generator.lognormal(0, 0.25, (count, years))[rows["number"], rows["year"] - 2010]
    season = 1 + 0.5 * np.cos((rows["month"] - 2) * np.pi / 6)
    luck = generator.gamma(2, 0.5, len(rows))
    return summed(rows.assign(gear=rows["number"].astype(str), kg=rows["kg"] * good_year * season * luck))


def large_logbook(rows, seed=0):
    """The trips, catches and lengths of 15 years, 20 sites, 4 grounds, 8 gears and 400 species."""
    generator = np.random.default_rng(seed)
    count = rows // 5
    trips = pd.DataFrame({"trip": range(count), "weighed": True, "fisher_days": generator.integers(1, 9, count)})
    trips = trips.assign(year=generator.integers(2010, 2025, count), month=generator.integers(1, 13, count))
    for key, kinds in (("site", 20), ("ground", 4), ("gear", 8)):
        trips[key] = pd.Categorical.from_codes(
            generator.integers(0, kinds, count), [f"{key} {number}" for number in range(kinds)]
        )
    species = pd.Categorical.from_codes(generator.integers(0, 400, rows), [f"fish {number}" for number in range(400)])
    kg = generator.lognormal(1, 1, rows).round(2)
    catches = pd.DataFrame({"trip": np.arange(rows) % count, "species": species, "kg": kg})
    catches["value"] = (kg * generator.integers(100, 400, rows)).round()
    lengths = catches.assign(cm=generator.lognormal(3, 0.3, rows).round(1), fish=1)
    return trips, catches, lengths
