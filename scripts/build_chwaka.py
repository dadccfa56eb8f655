"""Build the Chwaka teaching model from the study's published figures and our estimates.

The study's own inputs are not public. Diets and the biomasses of unfished groups start from what is usual in
such a bay, and move as little as they can to give the published trophic levels and capped vulnerabilities.
The model is made to match those figures, so matching them validates nothing.
"""

import numpy as np
import pandas as pd
from scipy.optimize import least_squares

from baraza.engine.files import DATA
from baraza.engine.gear.foodweb.dynamics.ecopath import balance
from baraza.engine.gear.foodweb.dynamics.vulnerability import MORTALITY_CAP
from baraza.engine.gear.model import FoodWeb, Gear, Group, Recall

FOLDER = DATA / "chwaka"
AREA_KM2 = 80
HIGHEST_EE = 0.8
COMMON_NAMES = {
    "S. sutor": "Rabbitfish",
    "L. vaigiensis": "Seagrass parrotfish",
    "L. lentjan": "Pink-ear emperor",
    "L. borbonicus": "Snubnose emperor",
    "L. fulviflamma": "Blackspot snapper",
    "S. ghobban": "Blue-barred parrotfish",
    "Other carnivorous fish": "Other hunting fish",
    "Pelagic fish": "Open-water fish",
    "Other herbivorous fish": "Other grazing fish",
    "Zooplanktivorous fish": "Small shoaling fish",
    "Omnivorous fish": "Fish that eat anything",
    "Other crustaceans": "Shrimps and their kin",
    "Bivalves": "Clams and oysters",
    "Gastropods": "Sea snails",
    "Other echinoderms": "Urchins and starfish",
    "Annelids": "Sea worms",
}
UNASSIMILATED = 0.2
LENTJAN_FMAX_OVER_F = 1.0006  # "barely above": the study's uncapped estimate was over 3000
CAPPED_RANGES = {"L. lentjan": (4, 2535), "Crabs and lobsters": (1.5, 136)}


def estimates(name: str, index: str) -> pd.DataFrame:
    return pd.read_csv(FOLDER / "estimates" / f"{name}.csv", index_col=index)


def shares(text: str) -> dict[str, float]:
    """From 'Seagrass 60; Macroalgae 40'."""
    parts = {part.rsplit(" ", 1)[0]: float(part.rsplit(" ", 1)[1]) for part in text.split("; ")}
    return {name: value / sum(parts.values()) for name, value in parts.items()}


def fit(groups: pd.DataFrame) -> tuple[np.ndarray, np.ndarray]:
    names = list(groups.index)
    prior = pd.DataFrame({name: shares(diet) for name, diet in groups.diet.dropna().items()})
    prior = prior.reindex(index=names, columns=names).fillna(0).to_numpy()
    links, free = np.nonzero(prior), np.flatnonzero(groups.f_over_z.isna() & groups.pb.notna())
    pb, qb, catch = (groups[column].fillna(0).to_numpy() for column in ("pb", "qb", "catch"))
    living, target = pb > 0, groups.trophic_level.to_numpy()

    def unpack(moves: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        diet, biomass = prior.copy(), groups.biomass.to_numpy().copy()
        diet[links] *= np.exp(moves[len(free) :])
        biomass[free] *= np.exp(moves[: len(free)])
        return diet / np.maximum(diet.sum(axis=0), 1e-12), biomass

    def misfit(moves: np.ndarray) -> np.ndarray:
        diet, biomass = unpack(moves)
        eaten = diet * biomass * qb
        level = np.linalg.solve(np.eye(len(names)) - diet.T, np.ones(len(names)))
        ee = (eaten.sum(axis=1) + catch)[living] / (biomass * pb)[living]
        inflow = ((1 - ee) * (biomass * pb)[living]).sum() + UNASSIMILATED * eaten.sum()
        natural = np.where(living, biomass * pb - catch, inflow)
        ranges = []
        for name, published in CAPPED_RANGES.items():
            meals = eaten[:, names.index(name)]
            caps = MORTALITY_CAP * natural[meals > 0] / meals[meals > 0]
            ranges += [np.log(caps.min() / published[0]), np.log(caps.max() / published[1])]
        over = np.maximum(ee - HIGHEST_EE, 0)
        return np.concatenate([moves, 100 * np.nan_to_num(level - target), 100 * over, 30 * np.array(ranges)])

    return unpack(least_squares(misfit, np.zeros(len(free) + len(links[0]))).x)


def make_group(name: str, row: pd.Series, biomass: float, diet: pd.Series) -> Group:
    if pd.isna(row.pb):
        return Group(name=name, detritus=True, biomass=biomass)
    rounded = diet[diet > 0].round(4)
    if len(rounded):
        rounded[rounded.idxmax()] += 1 - rounded.sum()
    eats, recalled = pd.notna(row.qb), pd.notna(row.cpue_ratio)
    return Group(
        name=name,
        producer_share=0 if eats else 1,
        biomass=biomass,
        pb=row.pb,
        qb=row.qb if eats else None,
        unassimilated=UNASSIMILATED if eats else 0,
        diet=rounded.round(4).to_dict(),
        fate={"Detritus": 1},
        category=row.category,
        label=COMMON_NAMES.get(name),
        recall=Recall(lower=row.cpue_q25, median=row.cpue_ratio, upper=row.cpue_q75) if recalled else None,
        fmax_over_m=row.fmax_over_m if pd.notna(row.fmax_over_m) else None,
    )


def make_gear(name: str, row: pd.Series, groups: pd.DataFrame) -> Gear:
    landed = groups.dropna(subset="gears")
    landings = {group: round(at.catch * shares(at.gears).get(name, 0), 6) for group, at in landed.iterrows()}
    landings = {group: amount for group, amount in landings.items() if amount}
    prices = {group: 1000.0 * landed.price_per_kg[group] for group in landings}
    value = AREA_KM2 * sum(landings[group] * prices[group] for group in landings)
    return Gear(
        name=name,
        landings=landings,
        prices=prices,
        fishers=row.fishers,
        trips=row.fishers / row.crew * row.days_a_year,
        fixed_cost=round(value * row.fixed_cost_share, -4),
        variable_cost=round(value * row.variable_cost_share, -4),
        receives=bool(row.receives),
        crew=row.crew,
    )


def build() -> FoodWeb:
    groups = estimates("groups", "group").join(pd.read_csv(FOLDER / "published.csv", index_col="group"))
    groups["biomass"] = groups.biomass.fillna(groups.catch / (groups.f_over_z * groups.pb))
    diet, biomass = fit(groups)
    groups["biomass"] = [float(f"{value:.4g}") for value in biomass]
    lentjan = groups.loc["L. lentjan"]
    fishing = lentjan.catch / lentjan.biomass
    groups.loc["L. lentjan", "fmax_over_m"] = round(LENTJAN_FMAX_OVER_F * fishing / (lentjan.pb - fishing), 6)
    return FoodWeb(
        name="Chwaka Bay",
        groups=[
            make_group(name, row, row.biomass, pd.Series(diet[:, k], groups.index))
            for k, (name, row) in enumerate(groups.iterrows())
        ],
        gears=[make_gear(name, row, groups) for name, row in estimates("gears", "gear").iterrows()],
        area_km2=AREA_KM2,
        currency="TZS",
    )


if __name__ == "__main__":
    web = build()
    print(balance(web).require_balanced().table().round(3).to_string())
    (FOLDER / "web.json").write_text(web.model_dump_json(indent=1, exclude_defaults=True) + "\n")
