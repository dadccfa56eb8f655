"""Ecosim's equations in plain NumPy under SciPy's LSODA, to test and time the compiled ones against."""

from itertools import groupby

import numpy as np
from scipy.integrate import solve_ivp

from baraza.engine.gear import Scenario


def plain_run(balanced, vulnerability, effort, scenario=Scenario(), rtol=1e-9):  # noqa: B008
    """Biomass over its start at the end of each year. `vulnerability` has a last row for imported food."""
    web, x = balanced.web, balanced.solved
    size, index = len(x.biomass), web.group_names.index
    eaten = np.vstack([balanced.consumed, x.imported * x.biomass * x.qb])
    food0 = eaten.sum(axis=0)
    per_food = np.divide(1, food0, out=np.zeros(size), where=food0 > 0)
    plant = web.living * x.producer_share * x.biomass * x.pb
    efficiency = (web.living * x.biomass * x.pb - plant) * per_food
    egested = x.unassimilated * x.biomass * x.qb * per_food
    leaving = x.emigration + x.emigration_rate * x.biomass
    plain = not (scenario.feeding_time or scenario.habitats)

    def rates(_, state, caught, discarded, dying, forcing):
        y, time = state[:size], state[size:] if scenario.feeding_time else 1.0
        prey = np.append(y * 1000 / (999 + y), 1)[:, None]
        if plain:
            flow = eaten * prey * (y * vulnerability / (vulnerability - 1 + y))
        else:
            exposure, prey_time = np.ones(size + 1), np.append(time * np.ones(size), 1)
            for habitat in scenario.habitats:
                sheltered = [index(name) for name in habitat.sheltered]
                exposure[sheltered] *= (1 + habitat.strength) / (1 + habitat.strength * y[index(habitat.group)])
            exposed, hunting = (prey_time * exposure)[:, None], y * time
            arena = (vulnerability - 1) * (1 + exposed) + 2 * hunting * exposure[:, None]
            flow = eaten * prey * hunting * exposed * 2 * vulnerability / arena
        food, dead = flow.sum(axis=0), dying * time * y
        change = efficiency * food + forcing * plant * 2 * y / (1 + y) - flow[:-1].sum(axis=1) - dead
        change += x.immigration - (caught + leaving) * y
        change[x.pools] += x.fate @ (dead + egested * food) + discarded @ y
        if not scenario.feeding_time:
            return change / x.biomass
        hunger = np.divide(food0 * y, food, out=np.ones(size), where=food0 > 0) - 1
        bound = np.where(hunger > 0, 2, 0.01)
        adjustment = 12 * scenario.feeding_time * time * hunger * (bound - time) / (bound - 1)
        return np.concatenate([change / x.biomass, adjustment])

    series = [1, *scenario.forcing]
    state, ends = np.ones(size * (2 if scenario.feeding_time else 1)), []
    years = [(tuple(row), series[min(year, len(series) - 1)]) for year, row in enumerate(effort)]
    for (now, forcing), same in groupby(years):
        dying, now = balanced.unused.copy(), np.array(now)
        for habitat in scenario.habitats:
            if habitat.gear:
                dying[index(habitat.group)] *= 1 + habitat.damage * (now[web.gear_names.index(habitat.gear)] - 1)
        flows = ((x.landings + x.discards) @ now, x.discard_fate * now @ x.discards.T, dying, forcing)
        stops = np.arange(1, len(list(same)) + 1)
        path = solve_ivp(rates, (0, stops[-1]), state, "LSODA", stops, args=flows, rtol=rtol, atol=rtol / 1000).y.T
        state = path[-1]
        ends += list(path[:, :size])
    return np.array(ends)


def largest_error(ours, exact):
    """Values under a thousandth of their start are measured against that thousandth."""
    return (np.abs(ours - exact) / np.maximum(exact, 1e-3)).max()
