"""The Chwaka teaching model. data/chwaka/README.md says where each value comes from."""

from functools import cache

from baraza.engine.errors import say
from baraza.engine.files import DATA
from baraza.engine.gear.model import FoodWeb


@cache
def chwaka() -> FoodWeb:
    return FoodWeb.from_json((DATA / "chwaka" / "web.json").read_bytes()).replace(
        example=True,
        caveats=[
            say("A teaching model, built mostly on our estimates. Do not use it to decide about the real Chwaka Bay.")
        ],
        provenance=[
            say(
                "Published by Rehren and others: the consumers, the gears, the vulnerabilities, the total catch and "
                "the density of fishers."
            ),
            say("From the authors' data: what fishers recall, and each gear's share of two groups of fish."),
            say("Derived from the published vulnerabilities: trophic levels and fishing pressures."),
            say(
                "Estimated: biomasses, rates, diets, landings, prices, costs, trips and fishers by gear. The model "
                "was built to match the study's table, so its agreement with that table validates nothing."
            ),
        ],
    )


EXAMPLES = {"chwaka": chwaka}
