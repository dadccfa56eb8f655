"""A food web as a kind of Gear model: an Ecopath balance, run forward by Ecosim."""

from collections.abc import Sequence

from baraza.engine.changes import Facts, facts_of
from baraza.engine.compute.runner import Runner
from baraza.engine.errors import Message, say
from baraza.engine.gear.foodweb.dynamics.ecopath import balance
from baraza.engine.gear.foodweb.dynamics.indicators import INDICATORS
from baraza.engine.gear.foodweb.dynamics.vulnerability import checked_settings
from baraza.engine.gear.foodweb.ensemble import balanced_ensemble
from baraza.engine.gear.kind import Kind
from baraza.engine.gear.model import FoodWeb
from baraza.engine.gear.runs import Simulator
from baraza.engine.gear.scenario import Scenario, is_study_setting
from baraza.engine.gear.simulation import stepper_for
from baraza.engine.gear.studies.uncertainty import Ensemble

SHOWN_OF_GEARS = ("fishers", "trips", "fixed_cost", "variable_cost", "receives", "picture")


class FoodWebKind(Kind):
    """Ecopath with Ecosim. A setting is one way to set the vulnerabilities, or a stored scenario that holds them."""

    name = "food web"
    has_mass_balance = True
    indicators = INDICATORS
    usual_setting = "2"

    @staticmethod
    def recognises(web: FoodWeb) -> bool:
        return web.groups[0].stock is None

    def has_setting(self, name: str) -> bool:
        return name in self.web.scenario_named or is_study_setting(name)

    def settings(self, asked: Sequence[str] = ()) -> tuple[str, ...]:
        return checked_settings(self.web, asked)

    def simulator(self, scenario: Scenario, monthly: bool = False) -> Simulator:
        return stepper_for(balance(self.web).require_balanced(), scenario, monthly)

    def ensemble(self, scenario: Scenario, draws: int, seed: int, runner: Runner) -> Ensemble:
        return balanced_ensemble(self.web, scenario, draws, seed, runner)

    @property
    def weight_unit(self) -> str:
        """The unit of its catches. A food web without an area gives its flows for one square kilometre."""
        return "t/km²" if self.web.area_km2 == 1 else "t"

    def lacking(self) -> list[Message]:
        """Return a request for what the indicators still need: which groups are fish or invertebrates."""
        if self.web.fish_and_invertebrates.any():
            return []
        return [say("Say which groups are fish and which invertebrates, to get their ratio.")]

    def gear_facts(self) -> Facts:
        return {gear.name: facts_of(gear, SHOWN_OF_GEARS) for gear in self.web.gears}

    def catch_columns(self) -> dict[str, tuple[str, float]]:
        return {"landings": ("landings", 1.0), "prices": ("price", 1.0)}
