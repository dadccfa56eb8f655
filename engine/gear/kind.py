"""What differs between the kinds of Gear model.

Every model is stored as a `FoodWeb`. Its `kind` says how it is run and in what units it answers. To add a kind,
subclass `Kind`, put it in `KINDS`, and give it an entry in the table of page parts.
"""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import TYPE_CHECKING, ClassVar

from baraza.engine.changes import Facts
from baraza.engine.errors import Message

if TYPE_CHECKING:
    from baraza.engine.compute.runner import Runner
    from baraza.engine.gear.model import FoodWeb
    from baraza.engine.gear.runs import Simulator
    from baraza.engine.gear.scenario import Scenario
    from baraza.engine.gear.studies.uncertainty import Ensemble


class Kind(ABC):
    """One model, seen as a food web, a stock model or some other kind.

    Attributes
    ----------
    name
        The kind's key in the table of page parts. It is never shown or stored.
    has_mass_balance
        Whether the model has diets and an Ecopath balance. Without one, biomass is a share of today's.
    counts_days
        Whether effort and earnings are counted by the fisher's day. Otherwise they are counted by the trip.
    knows_sizes
        Whether it can run a gap, a mesh, a minimum size and a closed ground.
    indicators
        The measures of the whole ecosystem that a run gives.
    usual_setting
        The setting to run where only one is wanted.
    """

    name: ClassVar[str]
    has_mass_balance: ClassVar[bool] = False
    counts_days: ClassVar[bool] = False
    knows_sizes: ClassVar[bool] = False
    indicators: ClassVar[tuple[str, ...]] = ("total_catch",)
    usual_setting: ClassVar[str]

    def __init__(self, web: "FoodWeb") -> None:
        self.web = web

    @staticmethod
    @abstractmethod
    def recognises(web: "FoodWeb") -> bool:
        """Return whether the model is of this kind."""

    @abstractmethod
    def has_setting(self, name: str) -> bool:
        """Return whether the model can be run under the setting of this name."""

    @abstractmethod
    def settings(self, asked: Sequence[str] = ()) -> tuple[str, ...]:
        """Return the settings to run: those that were asked for, checked and without repeats, or else the usual set.

        A setting is one set of values for what nobody has measured. A range on the screen spans the settings.
        """

    @abstractmethod
    def simulator(self, scenario: "Scenario", monthly: bool = False) -> "Simulator":
        """Return the model under the scenario's assumptions. `monthly` asks for monthly steps, if the kind has them."""

    @abstractmethod
    def ensemble(self, scenario: "Scenario", draws: int, seed: int, runner: "Runner") -> "Ensemble":
        """Return the scenario's changes on many draws of the model's uncertain inputs."""

    @property
    def weight_unit(self) -> str:
        """The unit of a year's catch."""
        return "t"

    def lacking(self) -> list[Message]:
        """Return requests for the inputs that only this kind needs, and that the model does not have."""
        return []

    @abstractmethod
    def gear_facts(self) -> Facts:
        """Return each gear's figures as people enter them, for the list of what a file would change."""

    @abstractmethod
    def catch_columns(self) -> dict[str, tuple[str, float]]:
        """Return, for a gear's `landings` and `prices`, the column that people enter and the factor to its unit."""


# A model has the first kind that recognises it. The package's `__init__` fills this list, because each kind's code
# imports the model.
KINDS: list[type[Kind]] = []


def kind_of(web: "FoodWeb") -> Kind:
    """Return the model as the first of the `KINDS` that recognises it."""
    for kind in KINDS:
        if kind.recognises(web):
            return kind(web)
    raise LookupError(f"No kind of model recognises “{web.name}”")
