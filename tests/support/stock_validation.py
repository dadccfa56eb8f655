"""The stock model against published food webs that are given the same bans."""

import numpy as np
import pandas as pd

from baraza.engine import gear
from baraza.engine.gear.stocks.lengths.converting import as_stocks

MODELS = [
    "Alto Golfo de California",
    "Australia North West Shelf",
    "Central Gulf of California",
    "Danajon Bank",
    "Florida Bay",
    "Galapagos",
    "Gulf of Salamanca",
    "Gulf of Thailande",
    "Huizache-Caimanero",
    "Jalisco and Colima Coast",
    "Kaloko Honokohau",
    "Ria-Lake Tapajos",
    "Sonda_Campeche_Act",
    "S?tios Novos reservoir",
]
YEARS = (1, 5, 10, 48)  # from today; the last is the study's year 49


def bans(stocks):
    catches = {x.name: sum(x.landings.values()) + sum(x.discards.values()) for x in stocks.gears}
    shares = (pd.Series(catches) / sum(catches.values())).nlargest(5)
    for name, share in shares[shares >= 0.05].items():
        yield gear.Scenario(banned=[name])
        yield gear.Scenario(banned=[name], efforts=dict.fromkeys(catches, 1 / max(1 - share, 1 / 3)))


def changes(outcome, year, groups):
    """[setting, stock or gear]"""
    plan, against = outcome.standings(year)
    with np.errstate(all="ignore"):
        per_effort = np.where(plan.trips > 0, plan.landed / plan.trips / (against.landed / against.trips), np.nan)
    return {"stocks": (plan.size / against.size)[:, groups] - 1, "catch per effort": per_effort - 1}


def verdict(change):
    return np.sign(change) * (np.abs(change) > 0.1)


def validation(reference, made=as_stocks, years=YEARS):
    """By kind and year, with each model weighing the same. `made` gives a food web's stock model."""
    rows = []
    for name in MODELS:
        (path,) = (reference / "gear/ecobase").glob(f"{name}.eiixml".replace("?", "*"))
        web = gear.read_food_web(path)
        stocks = made(web)
        fished = [web.group_names.index(each) for each in stocks.group_names]
        for ban in bans(stocks):
            published, ours = (
                gear.evaluate(web, ban.replace(settings=["2", "1", "7", "tl"])),
                gear.evaluate(stocks, ban.replace(years=max(years) + 1)),
            )
            for year in years:
                for kind, own in changes(ours, year, slice(None)).items():
                    theirs = np.median(changes(published, year, fished)[kind], axis=0)
                    cases = zip(theirs, np.median(own, axis=0), own.min(axis=0), own.max(axis=0), strict=True)
                    rows += [(kind, year, name, *case) for case in cases]
    cases = pd.DataFrame(rows, columns=["kind", "year", "model", "theirs", "ours", "low", "high"]).dropna()
    theirs, ours = verdict(cases["theirs"]), verdict(cases["ours"])
    scores = cases[["kind", "year", "model"]].assign(
        agree=theirs == ours,
        swapped=theirs * ours < 0,
        always_stable=theirs == 0,
        in_range=cases["theirs"].between(cases["low"], cases["high"]),
        changes_found=(theirs == ours).astype(float).where(theirs != 0),
        falls_found=(ours < 0).astype(float).where(theirs < 0),
    )
    return scores.groupby(["kind", "year", "model"]).mean().groupby(["kind", "year"]).mean()
