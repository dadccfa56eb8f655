import numpy as np
import pytest

from baraza.engine import gear
from baraza.engine.errors import NoAnswerError
from baraza.engine.gear.draws import Drawer
from baraza.engine.gear.model import Pedigree
from baraza.engine.parallel import Runner
from support.models import small_web

BAN = gear.Scenario(banned=["Seine"], years=12)
CERTAIN = Pedigree(biomass=0, pb=0, qb=0, diet=0)


def test_the_workers_make_no_difference_and_the_seed_does():
    one, three, other = (
        gear.ensemble(small_web(), BAN, 30, seed, Runner(workers)) for seed, workers in [(1, 1), (1, 3), (2, 1)]
    )
    assert one.table().equals(three.table()) and one.rejected == three.rejected
    assert not one.table().equals(other.table())


def test_with_no_uncertainty_every_draw_is_the_model():
    web = small_web().replace(groups=[group.replace(pedigree=CERTAIN) for group in small_web().groups])
    found = gear.ensemble(web, BAN, 3)
    assert found.rejected == 0
    np.testing.assert_allclose(
        found.table().query("draw == 3")["ratio"], gear.evaluate(web, BAN).changes["ratio"], rtol=1e-6
    )


def test_a_draw_stays_in_its_ranges_balances_and_rests():
    base, generator = gear.balance(small_web()), np.random.default_rng(0)
    drawer = Drawer(base)
    drawn = drawer.draw(generator, 200)
    snapper = [each.solved.biomass[0] for each in drawn]
    assert 0.7 <= min(snapper) < 0.75 and 1.25 < max(snapper) <= 1.3
    assert not any(each.faults for each in drawn)
    np.testing.assert_allclose([each.solved.ee[2] for each in drawn], 0.7)
    for each in drawn:
        np.testing.assert_allclose(each.solved.diet.sum(axis=0) + each.solved.imported, [1, 0.9996, 1, 1, 0, 0, 0])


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
    with pytest.raises(NoAnswerError, match="None of"):
        gear.ensemble(edge(40), gear.Scenario(), 5)
