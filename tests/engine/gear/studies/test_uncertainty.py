import numpy as np
import pytest

from baraza.engine import gear
from baraza.engine.compute.runner import Runner
from baraza.engine.errors import NoAnswerError
from baraza.engine.gear.foodweb.studies.markov_draws import walk
from baraza.engine.gear.foodweb.studies.pedigree_draws import PedigreeSampler
from baraza.engine.gear.model import Pedigree
from support.models import FIXTURES, small_web

BAN = gear.Scenario(banned=["Seine"], years=12)
CERTAIN = Pedigree(biomass=0, pb=0, qb=0, diet=0)


def test_the_workers_make_no_difference_and_the_seed_does():
    one, three, other = (
        gear.ensemble(small_web(), BAN, 30, seed, Runner(workers)) for seed, workers in [(1, 1), (1, 3), (2, 1)]
    )
    assert one.table().equals(three.table())
    assert one.rejected == three.rejected
    assert not one.table().equals(other.table())


def test_with_no_uncertainty_every_draw_is_the_model():
    web = small_web().replace(groups=[group.replace(pedigree=CERTAIN) for group in small_web().groups])
    found = gear.ensemble(web, BAN, 3)
    assert found.rejected == 0
    np.testing.assert_allclose(
        found.table().query("draw == 3")["ratio"], gear.evaluate(web, BAN).changes["ratio"], rtol=1e-6
    )


def test_a_draw_stays_in_its_ranges_and_balances():
    drawn = PedigreeSampler(gear.balance(small_web())).draw(np.random.default_rng(0), 200).solved
    snapper = drawn.biomass[:, 0]
    assert len(snapper) == 200
    assert 0.7 <= min(snapper) < 0.75
    assert 1.25 < max(snapper) <= 1.3
    assert drawn.ee.min() >= 0
    assert drawn.ee.max() <= 1.001
    np.testing.assert_allclose(drawn.ee[:, 2], 0.7)
    np.testing.assert_allclose(drawn.diet.sum(axis=1) + drawn.imported, [[1, 0.9996, 1, 1, 0, 0, 0]] * 200)


def entered(web, drawn, number):
    """The food web that somebody would get by typing in this draw."""
    groups = [
        group.replace(
            biomass=drawn.biomass[number, k],
            pb=drawn.pb[number, k],
            qb=drawn.qb[number, k],
            ee=None,
            pq=None,
            diet={prey: drawn.diet[number, web.group_names.index(prey), k] for prey in group.diet},
            imported_diet=drawn.imported[number, k],
        )
        if not group.detritus
        else group
        for k, group in enumerate(web.groups)
    ]
    return web.replace(groups=groups)


@pytest.mark.parametrize(("make", "banned"), [(small_web, "Seine"), (gear.chwaka, "Dragnet")])
def test_each_draw_gives_what_its_inputs_give_as_a_model_of_their_own(make, banned):
    web, ban = make(), gear.Scenario(banned=[banned], years=12)
    drawn = PedigreeSampler(gear.balance(web)).draw(np.random.default_rng([4, 0]), 5).solved
    alone = [gear.evaluate(entered(web, drawn, number), ban).changes["change"] for number in range(5)]
    np.testing.assert_allclose(gear.ensemble(web, ban, 5, seed=4).changes.reshape(5, -1), alone, atol=1e-8)


def test_a_draw_that_empties_a_pool_is_rejected():
    plant = gear.Group(name="Plant", producer_share=1, biomass=1, pb=1, fate={"Mud": 1}, pedigree=CERTAIN)
    worm = gear.Group(name="Worm", biomass=1, pb=0.1, qb=1, diet={"Mud": 1}, pedigree=CERTAIN.replace(biomass=0.5))
    web = gear.FoodWeb(name="Flat", groups=[plant, worm, gear.Group(name="Mud", detritus=True)])
    drawer = PedigreeSampler(gear.balance(web))
    worms = drawer.draw(np.random.default_rng(0), 400).solved.biomass[:, 1]
    assert len(set(worms)) == 400
    assert worms.max() <= 1.001
    assert drawer.blame.tolist() == [0, 0, drawer.rejected]
    assert drawer.rejected == pytest.approx(400, rel=0.2)


def edge(count):
    """Each stock is fished right up to its production, so half of its draws fail."""
    plants = [
        gear.Group(name=f"P{k}", producer_share=1, biomass=1, pb=1, pedigree=CERTAIN.replace(biomass=0.5))
        for k in range(count)
    ]
    net = gear.Gear(name="Net", landings={plant.name: 1 for plant in plants})
    return gear.FoodWeb(name="Edge", groups=plants, gears=[net])


def test_rejections_are_counted_and_their_cause_named():
    found = gear.ensemble(edge(5), gear.Scenario(settings=["2"], years=2), 200)
    assert found.rejected / 200 == pytest.approx(2**5 - 1, rel=0.2)
    assert "Most often out of balance: P" in str(found.notes[1])


def test_where_chance_finds_no_draw_the_chain_gives_them(printed):
    folder = FIXTURES / "awkward/gear/ensemble-no-draws/input"
    table, notes = printed("gear", "ensemble", folder, "--ban", "Net", "--draws", 20)
    assert table["draw"].nunique() == 20
    assert "Markov chain" in notes


def test_the_chain_is_even_over_what_balances():
    biomass = walk(PedigreeSampler(gear.balance(edge(40))), np.random.default_rng(0), 100).solved.biomass
    np.testing.assert_allclose(np.quantile(biomass, [0, 0.25, 0.5, 0.75, 1]), [1, 1.125, 1.25, 1.375, 1.5], atol=0.015)


@pytest.mark.slow
def test_both_samplers_give_the_same_quartiles_on_the_teaching_model():
    balanced, generator = gear.balance(gear.chwaka()), np.random.default_rng(0)
    chance, chain = (
        PedigreeSampler(balanced).draw(generator, 3000).solved,
        walk(PedigreeSampler(balanced), generator, 3000).solved,
    )
    for field in ("biomass", "pb", "qb", "ee"):
        theirs, ours = (getattr(each, field)[:, gear.chwaka().living] for each in (chance, chain))
        varied = np.ptp(theirs, axis=0) > 1e-9
        for share in (0.25, 0.5, 0.75):  # within 4.5 standard errors of a share
            below = (ours < np.quantile(theirs, share, axis=0)).mean(axis=0)
            np.testing.assert_allclose(below[varied], share, atol=0.06, err_msg=field)


def test_inputs_that_forbid_every_change_are_named():
    plant = gear.Group(name="Kelp", producer_share=1, biomass=1, pb=1, pedigree=CERTAIN)
    grazer = gear.Group(name="Urchin", biomass=1, pb=0.1, qb=1.000999, diet={"Kelp": 1})
    fished = gear.Gear(name="Rake", landings={"Urchin": 0.1000999})
    web = gear.FoodWeb(
        name="Tight", groups=[plant, grazer.replace(pedigree=CERTAIN.replace(biomass=0.5))], gears=[fished]
    )
    with pytest.raises(NoAnswerError, match="forbid it: Kelp; Urchin"):
        gear.ensemble(web, gear.Scenario(), 2)
