"""The rules that only a model with sizes can run, and what a model would need to run each."""

from collections.abc import Collection, Iterator
from enum import StrEnum

from baraza.engine.errors import InputError, Message, NoAnswerError, listed, require_known, say
from baraza.engine.gear.effort import closes_everything
from baraza.engine.gear.model import FoodWeb
from baraza.engine.gear.scenario import Scenario

NEEDS_SIZES = say("This rule needs a stock model with sizes. This model does not know how large the fish are.")
NEEDS_A_TRAP = say("An escape gap needs a trap. Say which gear is a trap.")
NEEDS_A_NET = say("A new mesh needs a net. Say which gear is a seine or a gillnet, and what its mesh is today.")
NEEDS_GROUNDS = say("To close a ground, the model needs the fishing grounds, and each gear's share of trips to them.")


class Rule(StrEnum):
    """A kind of rule that needs sizes: an escape gap, a mesh, a minimum size, or a closed ground."""

    GAP = "gap"
    MESH = "mesh"
    MINIMUM = "minimum"
    CLOSURE = "closure"


class RuleNeedsError(NoAnswerError):
    """The model cannot run a rule. The messages say what it would need."""


def gears_for(web: FoodWeb, rule: Rule) -> list[str]:
    """Return the gears to offer a rule for: the traps for a gap, the nets with a known mesh for a mesh, or else all."""
    if rule is Rule.GAP:
        return [gear.name for gear in web.gears if gear.type == "trap"]
    if rule is Rule.MESH:
        return [gear.name for gear in web.gears if gear.has_known_mesh]
    return list(web.gear_names)


def needs(web: FoodWeb, rule: Rule) -> list[Message]:
    """Return what the model lacks for this kind of rule. With nothing, the rule can be offered."""
    if not web.kind.knows_sizes:
        return [NEEDS_SIZES]
    if rule is Rule.GAP and not gears_for(web, rule):
        return [NEEDS_A_TRAP]
    if rule is Rule.MESH and not gears_for(web, rule):
        nets = [gear.name for gear in web.gears if gear.type in ("seine", "gillnet")]
        if nets:
            return [say("A new mesh starts from today's. Say what it is for: {gears}.", gears=listed(nets))]
        return [NEEDS_A_NET]
    if rule is Rule.CLOSURE and not web.grounds:
        return [NEEDS_GROUNDS]
    return []


def require_runnable(web: FoodWeb, scenario: Scenario) -> None:
    """Raise an error unless the model can run the scenario's gaps, meshes, minimum sizes and closure."""
    _require_new(scenario)
    if not (scenario.gaps or scenario.meshes or scenario.minimums or scenario.closure):
        return
    if not web.kind.knows_sizes:
        raise RuleNeedsError(NEEDS_SIZES)
    require_known([*scenario.gaps, *scenario.meshes], web.gear_names)
    require_known(scenario.minimums, web.group_names)
    lacking = list(_lacking_in_gears(web, scenario))
    if scenario.closure and not web.grounds:
        lacking.append(NEEDS_GROUNDS)
    if lacking:
        raise RuleNeedsError(*lacking)
    _require_wider_seines(web, scenario)
    if scenario.closure:
        require_known(scenario.closure.grounds, web.ground_names)
        require_known(scenario.closure.gears, web.gear_names)
        if closes_everything(web, scenario.closure):
            raise InputError(say("This closes every ground. Leave one open, or stop the gears for those months."))


def _repeated(scenario: Scenario, kept: Scenario) -> list[str]:
    """Return the gears, stocks and grounds for which a scenario asks what a rule that is `kept` has already done."""
    names = [gear for gear, gap in scenario.gaps.items() if gap <= kept.gaps.get(gear, 0)]
    names += [stock for stock, minimum in scenario.minimums.items() if minimum <= kept.minimums.get(stock, 0)]
    names += [gear for gear, months in scenario.closed.items() if set(months) & set(kept.closed.get(gear, ()))]
    new, old = scenario.closure, kept.closure
    if new and old and _overlap(new.months, old.months) and _overlap(new.gears, old.gears):
        names += [ground for ground in new.grounds if ground in old.grounds]
    return names


def _overlap(some: Collection[object], others: Collection[object]) -> bool:
    """Say whether two closures share a month, or a gear. None stands for all."""
    return not some or not others or not set(some).isdisjoint(others)


def _require_new(scenario: Scenario) -> None:
    """Refuse to apply a rule twice. A ban or a cut starts from today's effort, and so is never the same twice."""
    names = []
    for standing in scenario.in_force.rules if scenario.in_force else ():
        if not standing.is_ignored:
            names += _repeated(scenario, standing.rule)
    if names:
        raise RuleNeedsError(
            say(
                "The rule in force already does this for: {names}. Today holds it, so try only what would be new.",
                names=listed(dict.fromkeys(names)),
            )
        )


def _lacking_in_gears(web: FoodWeb, scenario: Scenario) -> Iterator[Message]:
    """Yield a message for the gears that cannot take the scenario's escape gap, and one for its mesh."""
    no_traps = [gear.name for gear in web.gears if gear.name in scenario.gaps and not gear.may_have_a_gap]
    if no_traps:
        yield say("Only a trap can have an escape gap, and these are not traps: {gears}.", gears=listed(no_traps))
    no_nets = [gear.name for gear in web.gears if gear.name in scenario.meshes and not gear.has_known_mesh]
    if no_nets:
        yield say(
            "For a new mesh, the model needs the type (seine or gillnet) and today's mesh of: {gears}.",
            gears=listed(no_nets),
        )


def _require_wider_seines(web: FoodWeb, scenario: Scenario) -> None:
    """Today's catch says nothing of the fish that a finer seine would hold."""
    for gear in web.gears:
        if gear.name in scenario.meshes and not gear.may_have_mesh(scenario.meshes[gear.name]):
            raise InputError(
                say("The mesh of “{name}” can only grow. It is {mesh} cm today.", name=gear.name, mesh=gear.mesh_cm)
            )
