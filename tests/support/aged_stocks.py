"""Made-up arapaima stocks with ages, which the Ricker model does not have, to try its forecasts on."""

from dataclasses import dataclass

import numpy as np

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
