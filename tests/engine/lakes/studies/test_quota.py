import numpy as np
import pytest

from baraza.engine import lakes
from baraza.engine.errors import InputError, NoAnswerError
from baraza.engine.lakes import Count, Outlook, Scenario
from baraza.engine.lakes.count_matrix import tally_of
from baraza.engine.lakes.dynamics.stock import fit_stock
from baraza.engine.lakes.examples import community
from baraza.engine.lakes.scenario import QuotaRules
from baraza.engine.lakes.studies.quota import futures_of, request, shared_out
from baraza.tools.lakes import TOOL
from baraza.workshop.place_file import PlaceFile
from support.aged_stocks import one_lake
from support.models import FIXTURES


def test_the_filter_agrees_with_a_slow_one_of_particles():
    counts, catches, size = [60, 85, 150, 170, 260, 240], [0, 10, 30, 40, 60], 2_000_000
    generator = np.random.default_rng(0)
    rate, capacity = generator.uniform(0.2, 1.2, size), 260 * np.exp(generator.uniform(np.log(0.7), np.log(10), size))
    adults, weight = counts[0] * np.exp(generator.normal(0, np.sqrt(0.25**2 + 1 / 61), size)), np.ones(size)
    for count, catch in zip(counts[1:], catches, strict=True):
        left = np.maximum(adults - catch, 0.05 * adults)
        adults = left * np.exp(rate * (1 - left / capacity) + generator.normal(0, 0.1, size))
        weight *= np.exp(-(np.log(adults / count) ** 2) / (2 * (0.25**2 + 1 / (count + 1))))
    fit = fit_stock(
        tally_of(one_lake(counts, catches)).stock, Outlook(settled_share=0, counting_error=0.25, year_sigma=0.1), 0
    )
    for ours, draws in ((fit.growth_range, rate), (fit.capacity_range, capacity)):
        np.testing.assert_allclose(
            ours, np.quantile(draws, [0.1, 0.5, 0.9], weights=weight, method="inverted_cdf"), 0.05
        )


@pytest.mark.parametrize("counts", [[200, 420, 180, 330, 150], [300, 312, 321, 334, 345]], ids=["rough", "smooth"])
def test_drawn_noise_agrees_with_a_slow_filter_of_particles(counts):
    size, catch, generator = 2_000_000, 30, np.random.default_rng(0)
    shared = 0.7 * generator.normal(size=size)
    error = 0.15 * np.exp(shared + 0.4 * generator.normal(size=size))
    sigma = 0.2 * np.exp(shared + 0.4 * generator.normal(size=size))
    rate = generator.uniform(0.2, 1.2, size)
    capacity = max(counts) * np.exp(generator.uniform(np.log(0.7), np.log(10), size) - error)
    adults = counts[0] * np.exp(generator.normal(0, np.sqrt(error**2 + 1 / (counts[0] + 1))))
    weight = np.ones(size)
    for count in counts[1:]:
        left = np.maximum(adults - catch, 0.05 * adults)
        adults = np.maximum(left * np.exp(rate * (1 - left / capacity) + generator.normal(0, sigma)), 1e-9)
        variance = error**2 + 1 / (count + 1)
        weight *= np.exp(-(np.log(adults / count) ** 2) / (2 * variance)) / np.sqrt(variance)
    fit = fit_stock(tally_of(one_lake(counts, [catch] * 4)).stock, Outlook(settled_share=0), 0)
    slow = np.quantile(error, [0.1, 0.5, 0.9], weights=weight, method="inverted_cdf")
    np.testing.assert_allclose(fit.counting_error_range, slow, rtol=0.1)


def test_smooth_counts_keep_enough_draws():
    assert futures_of(community(), Scenario()).fit.effective_draws > 400


@pytest.mark.parametrize("error", [0.1, 0.25])
def test_a_counting_error_that_the_group_gives_stays_fixed(error):
    stored = Scenario(outlook=Outlook(counting_error=error)).to_json()
    assert set(futures_of(community(), Scenario.from_json(stored)).fit.counting_error) == {error}


def test_a_counting_error_can_be_left_to_the_draws_again():
    assert Outlook(counting_error=0.25).with_noise("counting_error", None) == Outlook()


def test_the_default_noise_in_a_stored_scenario_is_not_taken_as_given():
    stored = PlaceFile.from_json((FIXTURES / "v2/community.json").read_bytes()).desks[0]
    assert stored.opened()[1].outlook.fixed("counting_error") is None


@pytest.mark.parametrize(
    ("flags", "note"), [([], "Each draw has its own"), (["--counting-error", 0.25], "is fixed at 0.25")]
)
def test_the_command_says_whether_the_counting_error_is_fixed(printed, flags, note):
    assert note in printed("lakes", "quota", "community", *flags)[1]


def test_a_long_recovery_tells_r_and_k_and_a_steady_stock_neither():
    rising = [20.0]
    for _ in range(11):
        rising.append(rising[-1] * np.exp(0.7 * (1 - rising[-1] / 900)))
    told, steady = (futures_of(one_lake(counts, [0] * 11), Scenario()) for counts in (rising, [500] * 12))
    assert told.fit.growth_range[0] < 0.7 < told.fit.growth_range[2]
    assert told.fit.capacity_range[0] < 900 < told.fit.capacity_range[2]
    assert ["cannot tell" in str(each.caveats) for each in (told, steady)] == [False, True]


def test_the_request_is_whole_fish_from_commercial_lakes_and_pays_its_costs():
    asked = request(community(), Scenario(share=0.25))
    assert (asked.option.request, asked.futures.ceiling) == (695 // 4, 695 * 3 // 10)
    assert asked.lakes["request"].tolist() == [103, 0, 70, 0, 0, 0]
    assert asked.option.income == 173 * (56 * 8 - 60) - 3 * 3000 - 2500


@pytest.mark.parametrize("seed", range(5))
def test_sharing_out_loses_no_fish(seed):
    adults = np.random.default_rng(seed).integers(0, 300, 7).astype(float)
    fish = shared_out(101, adults)
    assert fish.sum() == 101
    assert (np.abs(fish - 101 * adults / adults.sum()) < 1).all()


def test_the_suggestion_is_the_largest_share_within_the_risk_and_the_ceiling():
    futures = futures_of(community(), Scenario())
    assert futures.option(futures.suggested).risk <= 0.1 < futures.option(futures.suggested + 0.01).risk
    assert futures.table()["risk"].is_monotonic_increasing
    assert futures_of(community(), Scenario(rules=QuotaRules(ceiling=0.15))).suggested == 0.15


def test_a_lake_that_would_lose_half_is_named():
    assert "Over half" in str(request(community(), Scenario(share=0.2, fished=["Lago Comprido"])).caveats[0])


def test_a_newly_counted_lake_is_not_growth():
    counts = [Count(lake="Lago Grande", year=year, adults=100) for year in range(2020, 2025)]
    tally = tally_of(lakes.with_counts(community(), [*counts, Count(lake="Lago Preto", year=2024, adults=80)]))
    np.testing.assert_allclose(tally.stock.adults, 180, rtol=1e-6)


def test_a_jump_is_named_and_two_years_are_too_few():
    assert "Check the count" in " ".join(map(str, futures_of(one_lake([50, 55, 400, 60], [0] * 3), Scenario()).caveats))
    with pytest.raises(NoAnswerError, match="needs 3 years"):
        lakes.quota_table(one_lake([50, 55], [0]))


def test_the_command_prints_the_table_and_writes_the_page(printed, tmp_path):
    (tmp_path / "counts.csv").write_text("lake,year,adults,catch\n<i>A,2021,80,10\n<i>A,2022,95,20\n<i>A,2023,110,\n")
    table, notes = printed("lakes", "quota", tmp_path / "counts.csv", "--share", 0.25, "--page", tmp_path / "page.html")
    assert table["request"].tolist() == [27]
    assert "ours, and not published" in notes
    page = (tmp_path / "page.html").read_text()
    assert "Request 27 fish (25%)" in page
    assert "&lt;i&gt;A" in page
    assert "<i>" not in page


def test_a_year_that_one_lake_lacks_still_counts():
    years = {"Lago Grande": [400, 400, 100, 400], "Lago Preto": [100, 100, None, 100]}
    counts = [Count(lake=x, year=2020 + k, adults=n) for x, each in years.items() for k, n in enumerate(each)]
    stock = tally_of(lakes.with_counts(community(), counts)).stock
    np.testing.assert_allclose([stock.adults, stock.seen], [[500, 500, 125, 500], [1, 1, 0.8, 1]], rtol=1e-6)


def test_more_fish_than_the_lakes_hold_cannot_be_proposed():
    with pytest.raises(InputError, match="hold only 17 counted adults"):
        TOOL.check(community(), Scenario(question="quota", share=0.2, fished=["Lago da Boca"]))
