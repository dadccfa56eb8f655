import numpy as np
import pytest

from baraza.engine.errors import BalanceError
from baraza.engine.gear import FoodWeb, Group, balance
from support.models import small_web


def changed(web, name, **fields):
    return web.replace(groups=[group.replace(**fields) if group.name == name else group for group in web.groups])


def test_a_small_web_balances_as_by_hand():
    table = balance(small_web()).table().set_index("group")
    assert table.loc["Snapper", "ee"] == pytest.approx((0.4 + 4 * 0.02) / 0.8)
    assert table.loc["Crab", "biomass"] == pytest.approx((0.8 + 4 * 0.3) / (2 * 0.7))
    assert table.loc["Offal", "pb"] == pytest.approx(0.4 / 0.1)


def test_trophic_level_leaves_out_imports_but_keeps_the_cannibal_share():
    level = balance(small_web()).trophic_level
    assert level[0] == pytest.approx((1 + (0.5 * level[1] + 0.3 * level[2]) / 0.82) / (1 - 0.02))


@pytest.mark.parametrize("field", ["biomass", "pb"])
@pytest.mark.parametrize("name", ["Snapper", "Sardine", "Plankton", "Algae"])
def test_a_forgotten_input_comes_back_from_its_ee(name, field):
    known = balance(small_web()).table().set_index("group")
    solved = balance(changed(small_web(), name, ee=known.loc[name, "ee"], **{field: None})).table()
    np.testing.assert_allclose(solved.set_index("group"), known)


def test_an_unknown_qb_comes_from_a_prey_whose_inputs_are_all_known():
    known = balance(small_web()).table().set_index("group")
    web = changed(changed(small_web(), "Plankton", qb=None), "Algae", ee=known.loc["Algae", "ee"])
    assert balance(web).solved.qb[3] == pytest.approx(100)


def test_what_cannot_be_solved_is_named():
    with pytest.raises(BalanceError, match=r"“Sardine” cannot be solved.*B, EE"):
        balance(changed(small_web(), "Sardine", biomass=None))


def test_an_ee_over_one_names_who_takes_too_much():
    with pytest.raises(BalanceError, match=r"“Sardine” loses more than it produces.*Snapper 111%; Seine 106%"):
        balance(changed(small_web(), "Sardine", biomass=1)).require_balanced()


def test_a_diet_must_sum_to_one():
    with pytest.raises(BalanceError, match=r"sums to 0\.6"):
        balance(
            FoodWeb(name="x", groups=[Group(name="a", biomass=1, pb=1, qb=2, imported_diet=0.6)])
        ).require_balanced()
