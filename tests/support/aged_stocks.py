"""Made-up arapaima stocks with ages, which the Ricker model does not have, to try its forecasts on."""

from dataclasses import dataclass

import numpy as np

from baraza.engine import lakes
from baraza.engine.lakes.editing import from_names

OLDEST, FUTURES = 15, 200


@dataclass
class Stock:
    maturity: int
    survival: float
    strength: float  # young for each spawner in an empty lake, over what replaces it
    room: float  # adults, unfished
    spread: float  # of a year's young
    error: float  # of a count
    poaching: float
    ages: np.ndarray = None  # [age, future], at the count

    def adults(self, ages):
        return ages[self.maturity :].sum(axis=0)

    def count(self, ages, generator):
        return np.round(self.adults(ages) * np.exp(generator.normal(0, self.error, ages.shape[1])))

    def year(self, ages, catch, generator):
        """Adults are fished, the rest spawn (Beverton and Holt), and all grow older."""
        left = ages.copy()
        left[self.maturity :] *= np.maximum(1 - catch / self.adults(ages), 0.05) * (1 - self.poaching)
        spawners, replacing = self.adults(left), (1 - self.survival) / self.survival**self.maturity
        young = replacing * self.strength * spawners / (1 + (self.strength - 1) * spawners / self.room)
        luck = np.exp(generator.normal(-(self.spread**2) / 2, self.spread, len(young)))
        older = self.survival * left
        return np.vstack([young * luck, older[:-2], older[-2:].sum(axis=0)])


def counted_stock(seed):
    """A stock at its last count, with 3 to 10 counts and the catches between them.

    Even seeds rise from overfishing under a small quota. Odd ones start nearly full, and are fished hard.
    """
    generator, rising = np.random.default_rng(seed), seed % 2 == 0
    between = generator.uniform
    stock = Stock(
        maturity=int(generator.integers(3, 6)),
        survival=between(0.7, 0.85),
        strength=np.exp(between(np.log(2), np.log(20))),
        room=np.exp(between(np.log(300), np.log(10_000))),
        spread=between(0.2, 0.5),
        error=between(0.1, 0.3),
        poaching=between(0, 0.05 if rising else 0.15),
    )
    ages, level = np.full((OLDEST, 1), stock.room / 10), between(0.03, 0.3) if rising else between(0.6, 1)
    for _ in range(40):
        ages = stock.year(ages, np.maximum(stock.adults(ages) - level * stock.room, 0), generator)
    share, counts, catches = between(0, 0.25) if rising else between(0.2, 0.45), [], []
    for year in range(years := int(generator.integers(3, 11))):
        counts.append(float(stock.count(ages, generator)[0]))
        if year < years - 1:
            catches.append(float(np.floor(min(share * counts[-1], 0.95 * stock.adults(ages)[0]))))
            ages = stock.year(ages, catches[-1], generator)
    stock.ages = ages
    return stock, counts, catches, generator


def futures(stock, last_count, share, generator):
    """Next year's counts, and how often the adults fall below half within ten years, at this share of each count."""
    ages, counts, lowest = stock.ages.repeat(FUTURES, axis=1), [np.full(FUTURES, last_count)], np.inf
    for _ in range(10):
        ages = stock.year(ages, np.floor(share * counts[-1]), generator)
        counts.append(stock.count(ages, generator))
        lowest = np.minimum(lowest, stock.adults(ages))
    return counts[1], (lowest < stock.adults(stock.ages)[0] / 2).mean()


def one_lake(counts, catches):
    rows = enumerate(zip(counts, [*catches, None], strict=True))
    made = [lakes.Count(lake="A", year=2010 + year, adults=count, catch=catch) for year, (count, catch) in rows]
    return lakes.with_counts(from_names("Ours", ["A"], protected=True), made)


def interval_score(low, high, seen):
    """Gneiting and Raftery's, for an 80% range, on the logarithms."""
    low, high, seen = (np.log(np.maximum(values, 0.5)) for values in (low, high, seen))
    return np.mean(high - low + 10 * (np.maximum(low - seen, 0) + np.maximum(seen - high, 0)))


def forecast_scores(stocks):
    """`risks` has the number of cases, and the mean stated and true risk, for low, middling and high stated risks."""
    ranges, risks = [], []
    for seed in range(stocks):
        stock, counts, catches, generator = counted_stock(seed)
        for row in lakes.quota_table(one_lake(counts, catches)).itertuples():
            seen, true = futures(stock, counts[-1], row.share, generator)
            low, high, last = row.next_low, row.next_high, counts[-1]
            scores = interval_score(low, high, seen), interval_score(last / 1.72, last * 1.72, seen)
            ranges.append((np.mean((low <= seen) & (seen <= high)), *scores))
            risks.append((row.risk, true))
    risks = np.array(risks)
    bands = [risks[np.digitize(risks[:, 0], [0.1, 0.35]) == band] for band in range(3)]
    found = dict(zip(("held", "score", "naive score"), np.mean(ranges, axis=0).tolist(), strict=True))
    return found | {"risks": [(len(band), *band.mean(axis=0).tolist()) for band in bands]}
