import numpy as np
import pytest
import scipy

from baraza.engine import gear
from baraza.engine.gear.foodweb.growth import fmax, natural_mortality, yield_per_recruit
from baraza.engine.gear.foodweb.studies.pedigree_index import pedigree_note
from baraza.engine.gear.model import Pedigree


@pytest.mark.parametrize(
    ("growth", "printed"), [((12.93, 0.23, 17), 0.69), ((8.306, 0.204, 8), 0.51), ((19.76, 0.571, 19), 1.16)]
)
def test_paulys_m_is_that_of_kenchingtons_anchovy_lanternfish_and_seahorse(growth, printed):
    """Kenchington (2014), Fish and Fisheries 15: 533-562, as the R package FSA gives its examples."""
    assert round(natural_mortality(*growth), 2) == printed


@pytest.mark.parametrize("seed", range(5))
def test_the_yield_is_a_cohorts_summed_catch_and_fmax_its_peak(seed):
    natural, k, capture = np.random.default_rng(seed).uniform((0.2, 0.3, 0.05), (1, 1, 0.4))

    def summed(fishing):
        first = -np.log(1 - capture) / k

        def caught(age):
            return fishing * np.exp(-natural * age - fishing * (age - first)) * (1 - np.exp(-k * age)) ** 3

        return scipy.integrate.quad(caught, first, np.inf)[0]

    best = fmax(natural, k, capture)
    assert yield_per_recruit(0.7, natural, k, capture) == pytest.approx(summed(0.7))
    assert summed(best) > max(summed(0.999 * best), summed(1.001 * best))
    # Caught from birth, the yield is F over the product of Z + nK.
    best = fmax(natural, k, 0)
    assert 1 / best == pytest.approx(sum(1 / (best + natural + n * k) for n in range(4)), rel=1e-6)


def test_a_table_of_growth_sets_fmax_and_says_where_there_is_none(printed, refused, tmp_path):
    rows = "Species;Linf (mm);K;Temp (°C);Lc (cm)\nS. sutor;360;0,8;27;12\nL. lentjan;400;0,4;27;30\n"
    (path := tmp_path / "growth.csv").write_text(rows, "utf-8")
    table = printed("gear", "growth", path)[0]
    assert table["m"][0] == pytest.approx(natural_mortality(36, 0.8, 27))
    assert "No Fmax" in table["note"][1]
    found, notes = printed("gear", "vulnerabilities", "chwaka", "--vulnerability", "fmax", "--growth", path)
    assert "a vulnerability of 2: L. lentjan." in notes
    v, ratio = found.groupby("predator")["vulnerability"].first(), table["fmax_over_m"][0]
    assert v["L. lentjan"] == 2
    assert v["S. sutor"] == pytest.approx((1 + ratio) / (ratio - 0.4 / 0.6), rel=1e-3)
    path.write_text(rows.replace(";12", ";50"), "utf-8")
    assert "row 2: The length at first capture" in refused("gear", "growth", path)


def test_the_pedigree_index_is_the_mean_score_of_the_inputs_that_have_one():
    web = gear.chwaka()
    first = web.groups[0].replace(pedigree=Pedigree(biomass=0.5, pb=0.5, diet=0.1, qb=0.8))
    assert pedigree_note(web) is None
    assert dict(pedigree_note(web.replace(groups=[first, *web.groups[1:]])).facts) == {
        "index": 0.47,
        "count": 4,
        "total": 102,
    }
