import numpy as np
import pytest
import scipy

from baraza.engine import gear
from baraza.engine.errors import BalanceError, NoAnswerError
from baraza.engine.gear.model import Pedigree
from baraza.engine.gear.saving import workbook_bytes
from support.models import creek, small_web


def shaken(web, generator):
    def shake(value):
        return value and value * generator.uniform(0.7, 1.3)

    groups = []
    for group in web.groups:
        diet, imported = {prey: shake(share) for prey, share in group.diet.items()}, shake(group.imported_diet)
        scale = (sum(group.diet.values()) + group.imported_diet) / (sum(diet.values()) + imported or 1)
        rates = {field: shake(getattr(group, field)) for field in ("biomass", "pb", "qb")}
        diet = {prey: share * scale for prey, share in diet.items()}
        groups.append(group.replace(**rates, diet=diet, imported_diet=imported * scale))
    return web.replace(groups=groups)


def inputs(web):
    values = (
        x for g in web.groups if not g.detritus for x in (g.biomass, g.pb, g.qb, *g.diet.values(), g.imported_diet)
    )
    return sum(map(bool, values))


@pytest.mark.long
def test_every_published_model_is_mended_after_each_of_ten_shakes(reference):
    generator, moved = np.random.default_rng(0), []
    for path in sorted((reference / "gear/ecobase").glob("*.eiixml")):
        published = gear.read_food_web(path)
        for web in (shaken(published, generator) for _ in range(10)):
            mended = gear.repair(web)
            assert not gear.balance(mended.web).faults, path.stem
            assert mended.web.gears == web.gears, path.stem
            assert mended.web.diet_totals == pytest.approx(web.diet_totals)
            moved += [mended.changes["change"].abs().sum() / inputs(web)] if len(mended.changes) else []
    assert len(moved) > 400
    assert np.mean(moved) < 0.03


def chain(**pedigree):
    """The grazer and the rake take 1.5 of the kelp's production."""
    kelp = gear.Group(name="Kelp", producer_share=1, biomass=1, pb=1, pedigree=Pedigree(**pedigree))
    urchin = gear.Group(name="Urchin", biomass=1, pb=0.1, qb=1, diet={"Kelp": 1}, pedigree=Pedigree(**pedigree))
    return gear.FoodWeb(name="Reef", groups=[kelp, urchin], gears=[gear.Gear(name="Rake", landings={"Kelp": 0.5})])


def test_the_change_is_the_one_that_a_general_optimiser_finds():
    spreads = np.array([0.3, 0.1, 0.3, 0.1])
    fits = {"type": "ineq", "fun": lambda x: 0.99 * np.exp(x[0] + x[1]) - np.exp(x[2] + x[3]) - 0.5}
    best = scipy.optimize.minimize(lambda x: np.square(x / spreads).sum(), np.zeros(4), constraints=fits, tol=1e-12).x
    kelp, urchin = gear.repair(chain()).web.groups
    np.testing.assert_allclose([kelp.biomass, kelp.pb, urchin.biomass, urchin.qb], np.exp(best), rtol=1e-4)


def test_what_is_certain_stays_and_may_forbid_a_repair():
    assert set(gear.repair(chain(biomass=0)).changes["input"]) == {"pb", "qb"}
    with pytest.raises(NoAnswerError, match="Kelp"):
        gear.repair(chain(biomass=0, pb=0, qb=0))


def test_a_balanced_web_stays_and_a_missing_input_is_not_made_up():
    assert gear.repair(small_web()).web == small_web()
    assert gear.repair(small_web()).changes.empty
    with pytest.raises(BalanceError, match="It lacks"):
        gear.repair(chain().replace(groups=[chain().groups[0].replace(biomass=None, pb=None), chain().groups[1]]))


def test_the_command_lists_each_change_and_saves_the_model(printed, refused, tmp_path):
    web = creek().replace(gears=[each.replace(landings={"Snapper": 0.35}) for each in creek().gears])
    (path := tmp_path / "web.xlsx").write_bytes(workbook_bytes(web))
    assert "loses more than it produces" in refused("gear", "balance", path)
    table, notes = printed("gear", "balance", path, "--repair", "--save", tmp_path / "mended.xlsx")
    assert table["ee"].max() == pytest.approx(0.99)
    assert "“Snapper”, biomass: from 1 to 1.41" in notes
    assert printed("gear", "balance", tmp_path / "mended.xlsx")[0]["ee"].max() == pytest.approx(0.99)
