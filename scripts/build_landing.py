"""Make up the logbook of the example landing site."""

from pathlib import Path

import numpy as np
import pandas as pd

PRICES = {"Rabbitfish": 260, "Emperor": 300, "Parrotfish": 220, "Sardine": 110, "Octopus": 380, "Kingfish": 420}
# A gear's crew, its kg for each of them in a day, its busiest month, and its catch by weight.
GEARS = {
    "Beach seine": (12, 3.2, 1, [30, 22, 18, 29, 1, 0]),
    "Basket trap": (2, 4.0, 3, [52, 22, 22, 0, 4, 0]),
    "Handline": (2, 3.6, 11, [0, 66, 0, 0, 0, 34]),
    "Gillnet": (4, 4.4, 12, [18, 14, 10, 36, 0, 22]),
    "Spear": (1, 2.8, 7, [4, 0, 22, 0, 74, 0]),
}

if __name__ == "__main__":
    generator, rows, trip = np.random.default_rng(1), [], 0
    for day in pd.date_range("2024-01-04", "2024-12-31", freq="10D"):
        for gear, (crew, rate, busiest, shares) in GEARS.items():
            for _ in range(generator.poisson(1.3 + 0.6 * np.cos((day.month - busiest) * np.pi / 6))):
                trip, weights = trip + 1, crew * rate * np.array(shares) / 100 * generator.gamma(2, 0.5, len(shares))
                spelled = gear.upper() if generator.random() < 0.03 else gear
                rows += [
                    (trip, day.date(), spelled, crew, name, round(kg, 1), price)
                    for (name, price), kg in zip(PRICES.items(), weights, strict=True)
                    if kg >= 0.3
                ]
    columns = ["trip", "date", "gear", "crew", "species", "weight (kg)", "price per kg"]
    pd.DataFrame(rows, columns=columns).to_csv(Path(__file__).parent.parent / "data/landing/logbook.csv", index=False)
