"""Two slow and obvious versions of the step of the model with sizes, and made-up fisheries to run them on."""

import numpy as np

from baraza.engine import gear
from baraza.engine.gear.stocks.inputs import Stock
from baraza.engine.gear.stocks.lengths.curves import CLASSES, WEIGHT
from baraza.engine.gear.stocks.lengths.inputs import Ground
from baraza.engine.gear.stocks.lengths.patches import area_of, monthly_trips, obeyed_closure
from baraza.engine.gear.stocks.lengths.size_rules import under_rules

STEPS = 24  # a year


def fishery(stocks, gears, seed=0):
    """Every gear catches every stock. Gear 0 is a trap, 1 a gillnet and 2 a seine."""
    random = np.random.default_rng(seed)
    groups = []
    for number in range(stocks):
        stock = Stock(
            left=random.uniform(0.2, 0.8),
            turnover=random.uniform(0.5, 3),
            longest_cm=random.uniform(25, 60),
            moves=random.uniform(0.1, 3),
        )
        groups.append(gear.Group(name=f"Stock {number}", stock=stock))
    fleets = []
    for number in range(gears):
        fleets.append(
            gear.Gear(
                name=f"Gear {number}",
                landings={group.name: random.uniform(1, 10) for group in groups},
                prices={group.name: 200_000 for group in groups},
                fishers=30,
                trips=6000,
                sizes=str(random.choice(["young", "mixed", "grown"])),
                type=["trap", "gillnet", "seine", "other"][min(number, 3)],
                mesh_cm=4,
            )
        )
    grounds = []
    for name in ("North", "South"):
        shares = {fleet.name: random.uniform(0.05, 0.45) for fleet in fleets}
        grounds.append(Ground(name=name, width_km=1.5, shares=shares))
    return gear.FoodWeb(name="Made up", groups=groups, gears=fleets, grounds=grounds, has_sizes=True)


def by_dense_matrices(stocks, fishing, stock, draw):
    """One stock in one draw, with both patches' classes in one system of 40 equations for each step.

    Returns the landings as [year, gear], and the stock as [month, patch], both over today's.
    """
    web = stocks.web
    area = area_of(web, obeyed_closure(fishing))
    growth, mortality, spawning, replacement = (values[stock, ..., draw] for values in stocks.today.life)
    today = stocks.today.fishing[stock, ..., draw]
    rules = under_rules(web, web.group_names, stocks.inputs, stocks.today, fishing.scenario)
    share = stocks.catch_shares[stock] @ area.trip_shares
    mixing = 0.3 * (stocks.inputs.range_km[stock, draw] / area.width_km) ** 1.5 / (1 - share)
    weight = WEIGHT[:, 0]

    def rates(trips, fishing_mortality):
        matrix = np.zeros((2, CLASSES, 2, CLASSES))
        for patch, (own, other) in enumerate([(share, 1 - share), (1 - share, share)]):
            for size in range(CLASSES):
                fished = trips[patch] @ fishing_mortality[:, size] / own
                matrix[patch, size, patch, size] = -(growth[size] + mortality[size] + fished + mixing * other)
                matrix[patch, size, 1 - patch, size] = mixing * other
                if size:
                    matrix[patch, size, patch, size - 1] = growth[size - 1]
        return matrix.reshape(2 * CLASSES, -1)

    def spawners(numbers):
        return np.array([share, 1 - share]) @ numbers.reshape(2, -1) @ spawning

    def catch(trips, fishing_mortality, numbers):
        return (trips * (numbers.reshape(2, -1) * weight @ fishing_mortality.T)).sum(axis=0)

    a = 1 / replacement
    first_class = np.tile(np.arange(CLASSES) == 0, 2).astype(float)
    trips_today = np.array([area.trip_shares, 1 - area.trip_shares])
    numbers = np.linalg.solve(-rates(trips_today, today), first_class)
    numbers *= (a - 1 / spawners(numbers)) / (a - 1)
    catch_today = catch(trips_today, today, numbers)
    stock_today = numbers.reshape(2, -1) @ (weight * today.sum(axis=0))

    landed = []
    sizes = []
    for trips in monthly_trips(web, fishing, area):
        system = np.eye(2 * CLASSES) - rates(trips, rules.killing[stock, ..., draw]) / STEPS
        for _ in range(2):
            recruits = a * spawners(numbers) / (1 + (a - 1) * spawners(numbers))
            numbers = np.linalg.solve(system, numbers + recruits * first_class / STEPS)
            landed.append(catch(trips, rules.landing[stock, ..., draw], numbers))
        sizes.append(numbers.reshape(2, -1) @ (weight * today.sum(axis=0)))
    return np.reshape(landed, (-1, STEPS, len(web.gears))).mean(axis=1) / catch_today, np.array(sizes) / stock_today


def by_numpy(stocks, fishing):
    """All stocks and draws as array axes. Returns the landings over today's, as [stock, year, gear, draw]."""
    web = stocks.web
    area = area_of(web, obeyed_closure(fishing))
    rules = under_rules(web, web.group_names, stocks.inputs, stocks.today, fishing.scenario)
    life = stocks.today.life
    shares = area.stock_shares(stocks.catch_shares)
    leave, enter = area.crossing(stocks.inputs.range_km, shares).swapaxes(0, 1)
    shares = shares.T[:, :, None, None]

    def sweep(numbers, recruits, losses, steps):
        z_in, z_out = losses + steps
        determinant = z_in * z_out + z_in * enter[:, None] + z_out * leave[:, None]
        arriving = np.array([recruits, recruits])
        for size in range(CLASSES):
            b_in, b_out = steps * numbers[:, :, size] + arriving
            both = b_in * enter + b_out * leave
            numbers[0, :, size] = (b_in * z_out[:, size] + both) / determinant[:, size]
            numbers[1, :, size] = (b_out * z_in[:, size] + both) / determinant[:, size]
            arriving = life.growth[:, size] * numbers[:, :, size]

    def losses_under(trips, fishing_mortality):
        return life.growth + life.mortality + np.tensordot(trips, fishing_mortality, (1, 1)) / shares

    def spawners(numbers):
        return ((shares * numbers).sum(axis=0) * life.spawning).sum(axis=1)

    def catch(trips, fishing_mortality, numbers):
        return np.einsum("pg,psgd->sgd", trips, np.einsum("sgcd,pscd->psgd", fishing_mortality, WEIGHT * numbers))

    trips_today = np.array([area.trip_shares, 1 - area.trip_shares])
    numbers = np.zeros((2, *life.growth.shape))
    sweep(numbers, np.ones_like(leave), losses_under(trips_today, stocks.today.fishing), 0)
    numbers *= ((1 - life.replacement / spawners(numbers)) / (1 - life.replacement))[:, None]
    catch_today = catch(trips_today, stocks.today.fishing, numbers)
    landed = []
    for trips in monthly_trips(web, fishing, area):
        losses = losses_under(trips, rules.killing)
        exposed = np.zeros_like(numbers)
        for _ in range(2):
            size = spawners(numbers)
            sweep(numbers, size / (life.replacement + (1 - life.replacement) * size), losses, STEPS)
            exposed += numbers
        landed.append(catch(trips, rules.landing, exposed) / STEPS)
    return (np.reshape(landed, (-1, 12, *catch_today.shape)).sum(axis=1) / catch_today).swapaxes(0, 1)
