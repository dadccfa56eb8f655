import numpy as np
import pandas as pd
import pytest

from baraza.engine import lakes
from baraza.engine.files import Source
from baraza.engine.lakes.formats.counts import RepeatedCountsError


def series(rate, capacity, years, sigma, seed=0):
    counts, generator = [capacity / 10], np.random.default_rng(seed)
    for _ in range(years - 1):
        counts.append(counts[-1] * np.exp(rate * (1 - counts[-1] / capacity) + generator.normal(0, sigma)))
    return counts


def fitted(counts):
    return lakes.fit(
        pd.DataFrame({"lake": "A", "year": range(len(counts)), "count": counts}, dtype=object).astype(
            {"year": int, "count": float}
        )
    ).iloc[0]


@pytest.mark.parametrize(("years", "sigma", "tolerance"), [(7, 0, 1e-9), (2000, 0.085, 0.05)])
@pytest.mark.parametrize(("rate", "capacity"), [(1.04, 400), (0.5, 60)])
def test_known_rates_and_capacities_come_back(rate, capacity, years, sigma, tolerance):
    assert fitted(series(rate, capacity, years, sigma))[["r", "capacity"]].tolist() == pytest.approx(
        [rate, capacity], tolerance
    )


def test_a_missing_year_and_a_zero_give_no_pair():
    counts = series(1, 100, 14, 0)
    counts[8], counts[11] = None, 0
    assert fitted(counts)[["r", "capacity", "pairs"]].tolist() == pytest.approx([1, 100, 9])


@pytest.mark.parametrize(
    ("counts", "reason"),
    [
        ([1, 2, 3, None, 4, 5, 6, 7], "has 4"),
        ([1, 0, 2, 0, 3, 0, 4], "zeros"),
        ([5] * 7, "never change"),
        ([1, 2, 4, 8, 16, 32, 64], "does not slow"),
        ([100, 30, 15, 9, 6, 4, 3], "falls even"),
    ],
)
def test_no_fit_has_a_reason(counts, reason):
    row = fitted(counts)
    assert np.isnan(row["capacity"])
    assert reason in str(row["note"])


@pytest.mark.parametrize("text", ["Lago;2001;2002;2003\nA;1;;3\nB;4;5;0", "ano,A,B\n2001,1,4\n2002,,5\n2003,3,0"])
def test_wide_tables_read_as_the_long_one(text):
    found = lakes.read_counts(Source("counts.csv", text.encode())).dropna()
    assert sorted(found.to_numpy().tolist()) == [
        ["A", 2001, 1],
        ["A", 2003, 3],
        ["B", 2001, 4],
        ["B", 2002, 5],
        ["B", 2003, 0],
    ]


def test_the_geese_fit_as_numpy_fits_them(reference):
    fits = lakes.fit(lakes.read_counts(reference / "lakes/counts/geese.csv"))
    assert len(fits) == 59
    assert (fits["r"].notna() | fits["note"].notna()).all()
    raw = pd.read_csv(reference / "lakes/counts/geese.csv").query("site_id == 1")["count"].to_numpy()
    growth = np.log(raw[1:] / raw[:-1])
    slope, rate = np.polyfit(raw[:-1][np.isfinite(growth)], growth[np.isfinite(growth)], 1)
    assert fits.iloc[0][["r", "capacity"]].tolist() == pytest.approx([rate, -rate / slope])


def test_the_everglades_ask_which_counts_are_meant(reference):
    path = reference / "lakes/counts/everglades.csv"
    with pytest.raises(RepeatedCountsError) as asked:
        lakes.read_counts(path)
    assert list(asked.value.choices) == ["species"]
    source = Source("everglades.csv", path.read_bytes())
    assert lakes.read_counts(source, "sum")["count"].sum() == pd.read_csv(path)["count"].sum()
    assert any("wrong sign" in str(notice) for notice in source.notices)
    assert lakes.fit(lakes.read_counts(path, "max", {"species": "greg"}))["r"].count() > 3
