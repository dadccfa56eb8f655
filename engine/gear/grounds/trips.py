"""Each gear's share of trips on each ground: from ten stones, or from a logbook by name or by position."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd
import shapely

from baraza.engine import limits
from baraza.engine.errors import InputError, require_known, say
from baraza.engine.gear.grounds.editing import ground_named, name_by_spelling, shapes_of, with_grounds
from baraza.engine.gear.model import FoodWeb
from baraza.engine.gear.stocks.history.grounds import trips_by_cell
from baraza.engine.gear.stocks.history.periods import of_today
from baraza.engine.gear.stocks.history.sums import GRID, History
from baraza.engine.gear.stocks.lengths.inputs import SHARE_TOLERANCE, Ground
from baraza.engine.geo.outlines import shape_of
from baraza.engine.lookalikes import lookalikes
from baraza.engine.names import Names, spelling_key

STONES = 10
SHARE_DECIMALS = 6


def shares_of(web: FoodWeb, gear: str) -> dict[str, float]:
    """Return the share of a gear's trips that each ground has."""
    return {ground.name: ground.shares.get(gear, 0.0) for ground in web.grounds}


def share_elsewhere(web: FoodWeb, gear: str) -> float:
    """Return the share of a gear's trips that no ground has. What rounding leaves counts as none."""
    rest = 1 - sum(shares_of(web, gear).values())
    return rest if rest > SHARE_TOLERANCE else 0.0


def gears_without_grounds(web: FoodWeb) -> list[str]:
    """Return the gears of whose trips no ground has any. A closure cannot touch them."""
    return [gear for gear in web.gear_names if not any(shares_of(web, gear).values())]


def share_of_all_trips(web: FoodWeb) -> dict[str, float]:
    """Return each ground's share of all gears' trips. Unless every gear's trips are known, the gears count alike."""
    trips = [gear.trips for gear in web.gears]
    weights = np.array(trips if all(trips) else [1.0] * len(trips), dtype=float)
    shares = {}
    for ground in web.grounds:
        by_gear = [ground.shares.get(gear, 0.0) for gear in web.gear_names]
        shares[ground.name] = float(np.average(by_gear, weights=weights)) if web.gears else 0.0
    return shares


def with_shares(web: FoodWeb, by_gear: Mapping[str, Mapping[str, float]]) -> FoodWeb:
    """Give these gears new shares, by ground. Other gears keep theirs."""
    require_known(by_gear, web.gear_names)
    grounds = []
    for ground in web.grounds:
        shares = dict(ground.shares)
        for gear, by_ground in by_gear.items():
            shares[gear] = round(by_ground.get(ground.name, 0.0), SHARE_DECIMALS)
        grounds.append(ground.replace(shares={gear: share for gear, share in shares.items() if share}))
    return with_grounds(web, grounds)


def is_in_stones(web: FoodWeb, gear: str) -> bool:
    """Say whether each of a gear's shares is a whole number of stones."""
    stones = STONES * np.array(list(shares_of(web, gear).values()))
    return bool(np.allclose(stones, stones.round()))


def stones_of(web: FoodWeb, gear: str) -> dict[str, int]:
    """Return a gear's shares in whole stones, by the method of largest remainders."""
    exact = STONES * np.array(list(shares_of(web, gear).values()))
    stones = np.floor(exact + 1e-9).astype(int)
    spare = min(round(exact.sum()), STONES) - stones.sum()
    stones[np.argsort(stones - exact, kind="stable")[:spare]] += 1
    return dict(zip(web.ground_names, stones.tolist(), strict=True))


def in_stones(web: FoodWeb, gear: str) -> FoodWeb:
    """Round a gear's shares to whole stones."""
    return with_shares(web, {gear: {name: stones / STONES for name, stones in stones_of(web, gear).items()}})


def with_stones(web: FoodWeb, gear: str, ground: str, count: int) -> FoodWeb:
    """Put so many of a gear's ten stones on a ground."""
    ground_named(web, ground)
    stones = stones_of(web, gear) | {ground: count}
    if sum(stones.values()) > STONES:
        raise InputError(
            say(
                "That would be {count} stones for “{gear}”, and there are only ten. Take some off another ground "
                "first.",
                count=sum(stones.values()),
                gear=gear,
            )
        )
    return with_shares(web, {gear: {name: placed / STONES for name, placed in stones.items()}})


@dataclass(frozen=True)
class LoggedGrounds:
    """Where a logbook's trips went.

    Attributes
    ----------
    trips
        By ground and gear, with the busiest ground first.
    placed
        By gear: the trips whose place is known, on these grounds or elsewhere.
    unplaced
        The number of trips whose place is not known. They are taken to go where the others go.
    """

    trips: pd.DataFrame
    placed: pd.Series
    unplaced: float

    @property
    def names(self) -> list[str]:
        return self.trips.index.tolist()

    @property
    def elsewhere(self) -> float:
        """The number of trips whose place is known, and is none of these grounds."""
        return float(self.placed.sum() - self.trips.to_numpy().sum())

    def lookalikes(self) -> dict[str, str]:
        """Return, for each name that may be a slip, the busier ground that it may mean."""
        return lookalikes(self.names)


def _logged(trips: pd.DataFrame, placed: pd.Series, effort: pd.DataFrame) -> LoggedGrounds:
    """Make a table by ground and gear of rows that have a `ground`, a `gear` and their `trips`."""
    table = trips.pivot_table(index="ground", columns="gear", values="trips", aggfunc="sum", fill_value=0.0)
    busiest_first = table.sum(axis=1).sort_values(ascending=False, kind="stable").index
    return LoggedGrounds(table.loc[busiest_first], placed, max(float(effort["trips"].sum() - placed.sum()), 0.0))


def _effort(web: FoodWeb, history: History, all_years: bool = False) -> pd.DataFrame:
    """Return the logbook's trips with the model's gears."""
    effort = history.table("effort") if all_years else of_today(history, "effort")
    effort = effort.astype({"gear": str, "ground": str})
    return effort[effort["gear"].isin(web.gear_names)]


def by_name(web: FoodWeb, meant: Mapping[str, str] | None = None, all_years: bool = False) -> LoggedGrounds | None:
    """Return the grounds that the model's logbook names today, or in `all_years`. None if it names none.

    Names that differ only in capitals, accents and spaces are one ground. `meant` gives the name for other spellings.
    """
    if not web.history:
        return None
    effort = _effort(web, web.history, all_years)
    trips = effort[effort["ground"] != ""]
    if trips.empty:
        return None
    totals = trips.groupby("ground")["trips"].sum().sort_values(ascending=False, kind="stable")
    usual_spelling = name_by_spelling(web)
    for name in totals.index:
        usual_spelling.setdefault(spelling_key(name), name)
    names = trips["ground"].map(lambda name: usual_spelling[spelling_key(name)])
    names = names.map(lambda name: (meant or {}).get(name, name))
    return _logged(trips.assign(ground=names), trips.groupby("gear")["trips"].sum(), effort)


def cells_of(web: FoodWeb) -> pd.DataFrame:
    """Return the `longitude`, `latitude` and `trips` of each grid cell of the model's logbook, for all gears."""
    if not web.history:
        return pd.DataFrame(columns=["longitude", "latitude", "trips"], dtype=float)
    return trips_by_cell(web.history).groupby(["longitude", "latitude"], as_index=False)[["trips"]].sum()


def by_position(web: FoodWeb) -> LoggedGrounds | None:
    """Return the logbook's trips inside each outline, or None without positions or outlines.

    Only a grid cell is known of each trip. Its trips are spread evenly over the cell's water.
    """
    shapes = shapes_of(web)
    if not web.history or not shapes:
        return None
    cells = trips_by_cell(web.history)
    cells = cells[cells["gear"].isin(web.gear_names)]
    if cells.empty:
        return None
    west = cells["longitude"].to_numpy() - GRID / 2
    south = cells["latitude"].to_numpy() - GRID / 2
    squares = shapely.box(west, south, west + GRID, south + GRID)
    land = shape_of(web.sea.land if web.sea else ()).difference(shapely.union_all(list(shapes.values())))
    water = np.maximum(shapely.area(shapely.difference(squares, land)), 1e-12)
    rows = []
    for name, shape in shapes.items():
        covered = shapely.area(shapely.intersection(squares, shape)) / water
        rows.append(cells.assign(ground=name, trips=cells["trips"] * covered))
    return _logged(pd.concat(rows), cells.groupby("gear")["trips"].sum(), _effort(web, web.history))


def new_names(web: FoodWeb, logged: LoggedGrounds) -> list[str]:
    """Return the logbook's grounds that the model does not have yet."""
    known = Names(web.ground_names)
    return [name for name in logged.names if not known.find(name)]


def room_for(web: FoodWeb, logged: LoggedGrounds) -> LoggedGrounds:
    """Leave out the least visited of the new grounds, until the model can hold the rest."""
    too_many = new_names(web, logged)[limits.GROUNDS - len(web.grounds) :]
    return LoggedGrounds(logged.trips.drop(index=too_many), logged.placed, logged.unplaced)


def from_logbook(web: FoodWeb, logged: LoggedGrounds) -> FoodWeb:
    """Add the logbook's grounds, and take its shares for each gear that it places. Outlines and widths stay."""
    web = with_grounds(web, [*web.grounds, *(Ground(name=name) for name in new_names(web, logged))])
    shares = logged.trips / logged.placed[logged.trips.columns]
    shares = shares.rename(index=Names(web.ground_names).find).clip(upper=1)
    return with_shares(web, {gear: shares[gear].to_dict() for gear in shares.columns})
