"""Where the next meeting starts: the new data, with the rule in force as part of today.

A logbook brings new catch rates, but people type in the number of fishers, and may not have done so again. So each
gear is brought to the size that it has under the rule. The rule is then no choice any more, and is not applied twice.
"""

from collections.abc import Iterable, Mapping
from datetime import date

from baraza.engine.choices import adapted, choices_of, essence
from baraza.engine.errors import BarazaError, Message, listed, say
from baraza.engine.forecasts import Check, Compliance, InForce, Kept
from baraza.engine.gear.effort import effort_path, efforts_on_ending
from baraza.engine.gear.foodweb.dynamics.ecopath import balance
from baraza.engine.gear.model import FoodWeb, Gear
from baraza.engine.gear.outlook import records
from baraza.engine.gear.outlook.comparing import Records
from baraza.engine.gear.outlook.compliance import compliances
from baraza.engine.gear.outlook.review import checks_of_earlier_rules, renaming_since
from baraza.engine.gear.scenario import HIGHEST_EFFORT, MOST_RULES_IN_FORCE, RulesInForce, Scenario, StandingRule

REMNANT = 0.01  # of a stopped gear's effort that stays in a model with no count of its fishers
NO_NEW_RECORDS = say(
    "There are no records from after the rule began. Today has the fishing that was agreed, with the catch rates "
    "from before."
)
CANNOT_END = say(
    "The model cannot work out the end of closed months, a closed ground or a rule on sizes. It knows the fishery "
    "only as it is today."
)
ONLY_WORDS_END = say("The rule in force is in people's own words, so the model cannot work out its end.")
CHECK_THE_DAYS = say("Closed months may have changed the days that people fish in a year. Check them in the model.")
NOT_COMPLETE = say("The ban is not complete yet. Today has the fishing as it is now. To see the rest, stop the gear.")
IGNORED = say("The records show that the rule was not kept, so to end it changes little in the model.")
DOES_NOT_BALANCE = say("The food web does not balance with the fishing that was agreed, so today leaves the rule out.")


def _rule_alone(scenario: Scenario) -> Scenario:
    """Return what a scenario newly asks of people, without its assumptions."""
    choices = {name: getattr(scenario, name) for name in choices_of(Scenario)}
    return Scenario(**choices).replace(ends=False, moved={})


def _standing_rules(
    then: FoodWeb, scenario: Scenario, starts: date, checks: Iterable[Compliance]
) -> list[StandingRule]:
    """Return the rules that are in force after an agreement."""
    rules = list(scenario.in_force.rules) if scenario.in_force and not scenario.ends else []
    rule = _rule_alone(scenario)
    if scenario.ends and not (scenario.in_force and scenario.in_force.can_end):
        rule = rule.modelled()  # its words are those that end the earlier rules
    if repr(essence(then, rule)) != repr(essence(then, rule.today())):
        verdicts = {check.verdict for check in checks} - {Kept.CANNOT_TELL}
        rules.append(StandingRule(rule=rule, starts=starts, is_ignored=verdicts == {Kept.NOT_KEPT}))
    return rules[-MOST_RULES_IN_FORCE:]


def _logged_efforts(checks: Iterable[Compliance]) -> dict[str, float]:
    """Return the effort of each stopped or cut gear over its earlier one, where the logbook shows that.

    The other gears are taken to fish as much as before.
    """
    before = {}
    now = {}
    for check in checks:
        if check.check in (Check.STOPPED_GEAR, Check.CUT_GEAR) and check.verdict != Kept.CANNOT_TELL and check.before:
            before[check.subject] = check.before.value
            now[check.subject] = check.since[-1].value
    others_before = 1 - sum(before.values())
    others_now = 1 - sum(now.values())
    all_trips = others_before / others_now if min(others_before, others_now) > 1e-9 else 1.0
    return {gear: min(all_trips * now[gear] / before[gear], 1) for gear in before if before[gear]}


def _trace_of(gear: Gear, effort_before: float = 1.0) -> float:
    """Return the effort that a stopped gear keeps, so that it can come back: that of one fisher."""
    least = min(1 / gear.fishers, 1) if gear.fishers else REMNANT * effort_before
    return max(least, effort_before / HIGHEST_EFFORT)


def _efforts_now(then: FoodWeb, scenario: Scenario, years: int, logged: Mapping[str, float]) -> dict[str, float]:
    """Return each gear's effort after so many years, over that of the meeting: as logged, or else as agreed.

    Only as many fishers can have moved to other gears as have left the banned ones.
    """
    path = effort_path(then, scenario.replace(years=scenario.pace + 1))
    agreed = dict(zip(then.gear_names, path[min(years, scenario.pace)].tolist(), strict=True))
    efforts = agreed | {gear: effort for gear, effort in logged.items() if gear in agreed}
    if not scenario.moved:
        return efforts
    fishers = dict(zip(then.gear_names, then.fishers.tolist(), strict=True))
    should_have_left = sum(fishers[gear] * (1 - agreed[gear]) for gear in scenario.banned)
    banned = [gear for gear in then.gears if gear.name in scenario.banned]
    have_left = sum(fishers[gear.name] * (1 - max(efforts[gear.name], _trace_of(gear))) for gear in banned)
    share_moved = (1 - scenario.keep_fishing) * min(years / scenario.pace, 1)
    if should_have_left:
        for gear, count in scenario.moved.items():
            efforts[gear] += share_moved * count / fishers[gear] * (have_left / should_have_left - 1)
    return efforts


def _scaled(gear: Gear, factor: float) -> Gear:
    """Return a gear with so many times its fishers and trips. What one trip lands and costs stays."""
    return gear.replace(
        landings={name: factor * amount for name, amount in gear.landings.items()},
        discards={name: factor * amount for name, amount in gear.discards.items()},
        fishers=None if gear.fishers is None else round(factor * gear.fishers, 9),
        trips=gear.trips and factor * gear.trips,
        fixed_cost=factor * gear.fixed_cost,
        variable_cost=factor * gear.variable_cost,
    )


def _within(gear: Gear, web: FoodWeb) -> Gear:
    """Return an earlier gear without the stocks that a model no longer has."""
    kept = {}
    for field in ("landings", "discards", "prices", "fate"):
        kept[field] = {name: amount for name, amount in getattr(gear, field).items() if name in web.group_names}
    return gear.replace(**kept)


class _Resizing:
    """Brings the gears of the new model to their size under the rule, and keeps what must be said of that."""

    def __init__(self, then: FoodWeb, now: FoodWeb, efforts: Mapping[str, float], earlier: Mapping[str, float]) -> None:
        self.then = then
        self.now = now
        self.gears = {gear.name: gear for gear in now.gears}
        self.efforts_before: dict[str, float] = {}
        self.resized: list[str] = []
        self.stopped: list[str] = []
        self._changed = [name for name in then.gear_names if efforts[name] != 1 or name in earlier]
        for gear in then.gears:
            if gear.name in self._changed:
                self._resize(gear, efforts[gear.name], earlier.get(gear.name, 1.0))

    def _resize(self, then: Gear, effort: float, effort_before: float) -> None:
        """Resize one gear. Both efforts are over that of the meeting, and the second is the one without any rule."""
        least = _trace_of(then, effort_before)
        now = self.gears.get(then.name)
        if not now and effort >= 1:
            return
        has_stopped = effort < least or not now
        effort = least if has_stopped else effort
        if now and self._has_new_figures(then, now, effort_before):
            is_recounted = bool(then.fishers and now.fishers)
            effort = (now.fishers or 0) / (then.fishers or 1) if is_recounted else effort
        else:
            self.gears[then.name] = self._at_effort(then, now, effort)
            if abs(effort - 1) > 1e-9:
                (self.stopped if has_stopped else self.resized).append(then.name)
        if abs(effort_before / effort - 1) > 1e-6:
            self.efforts_before[then.name] = min(effort_before / effort, HIGHEST_EFFORT)

    def _has_new_figures(self, then: Gear, now: Gear, effort_before: float) -> bool:
        """Say whether people have entered the gear's size anew, so that it holds the rule already."""
        if now.fishers == 0 or now.name in self.now.only_sampled:
            return False
        if not self.now.logbook and now.landings not in (then.landings, _scaled(then, effort_before).landings):
            return not self._is_as_before_any_rule(then, now, effort_before)
        return now.fishers != then.fishers and not self._is_as_before_any_rule(then, now, effort_before)

    def _is_as_before_any_rule(self, then: Gear, now: Gear, effort_before: float) -> bool:
        if effort_before == 1 or not (then.fishers and now.fishers):
            return False
        return abs(then.fishers * effort_before / now.fishers - 1) < 1e-6

    def _at_effort(self, then: Gear, now: Gear | None, effort: float) -> Gear:
        """Return the gear at this effort over the meeting's: with its new catch rates, or else with those of then."""
        if not now or now.fishers == 0:
            return _scaled(_within(then, self.now), effort * self._growth_of_the_sample(then))
        if now.name in self.now.only_sampled and then.name in self.then.only_sampled and then.trips and now.trips:
            resized = _scaled(now, effort * self._growth_of_the_sample(then) * then.trips / now.trips)
            return resized.replace(fishers=then.fishers and effort * then.fishers)
        if then.fishers and now.fishers:
            return _scaled(now, effort * then.fishers / now.fishers)
        if now.name in self.now.only_sampled:
            return _scaled(_within(then, self.now), effort)
        size_now = sum(now.landings.values()) or 1
        return _scaled(now, effort * sum(then.landings.values()) / size_now)

    def _growth_of_the_sample(self, gear: Gear) -> float:
        """Where a catch is only what was logged, return how many more trips of the other gears are logged now."""
        if gear.name not in self.then.only_sampled:
            return 1.0
        others = set(self.then.only_sampled) & set(self.now.only_sampled) - set(self._changed)
        trips_then = sum(each.trips or 0 for each in self.then.gears if each.name in others)
        trips_now = sum(each.trips or 0 for each in self.now.gears if each.name in others)
        return trips_now / trips_then if trips_then and trips_now else 1.0

    def notes(self) -> list[Message]:
        notes = []
        if self.stopped:
            notes.append(
                say(
                    "These have stopped: {gears}. The model keeps a trace of each, to work out its return.",
                    gears=listed(self.stopped),
                )
            )
        if self.resized:
            notes.append(
                say(
                    "The fishers of these gears were worked out from the rule in force, and not counted: {gears}.",
                    gears=listed(self.resized),
                )
            )
        return notes


def _with_meshes(gears: Iterable[Gear], then: FoodWeb, rules: Iterable[StandingRule]) -> list[Gear]:
    """Give each net its agreed mesh, unless people have entered another since."""
    agreed: dict[str, float] = {}
    for standing in rules:
        agreed |= standing.rule.meshes
    mesh_then = {gear.name: gear.mesh_cm for gear in then.gears}
    with_meshes = []
    for gear in gears:
        is_unchanged = gear.name in agreed and gear.mesh_cm == mesh_then.get(gear.name)
        with_meshes.append(gear.replace(mesh_cm=agreed[gear.name]) if is_unchanged else gear)
    return with_meshes


def _why_no_ending(rules: Iterable[StandingRule]) -> Message | None:
    """Return why a model cannot work out the end of these rules, or None if it can."""
    choices = [standing.rule for standing in rules]
    if any(rule.closed or rule.closure or rule.gaps or rule.meshes or rule.minimums for rule in choices):
        return CANNOT_END
    if not any(rule.banned or rule.efforts for rule in choices):
        return ONLY_WORDS_END
    return None


def _balances(web: FoodWeb) -> bool:
    try:
        if web.kind.has_mass_balance:
            balance(web).require_balanced()
    except BarazaError:
        return False
    return True


def _has_the_old_catches(then: FoodWeb, now: FoodWeb) -> bool:
    landings_then = {gear.name: gear.landings for gear in then.gears}
    return any(gear.landings == landings_then.get(gear.name) for gear in now.gears)


def _years_of_records(now: FoodWeb, starts: date) -> int:
    """Return the years of a rule that the records reach into, or 0 if they end before it."""
    last_day = records.data_until(now)
    months = records.month_of(last_day) - records.first_month_under(starts) if last_day else -1
    return max(months // 12 + 1, 0)


def in_force(then: FoodWeb, scenario: Scenario, starts: date, now: FoodWeb) -> InForce[FoodWeb, Scenario]:
    """Return the model `now` with the scenario that was agreed on the model `then` as its today."""
    renaming = renaming_since(then, now)
    if renaming.gears:
        then, scenario = renaming.web(then), renaming.scenario(scenario)
    years = _years_of_records(now, starts)
    checks = compliances(scenario, Records(then, now, starts)) if years else []
    rules = _standing_rules(then, scenario, starts, checks)
    today = scenario.today().replace(in_force=None)

    earlier = dict(scenario.in_force.efforts_before) if scenario.in_force else {}
    logged_since_earlier = _logged_efforts(checks_of_earlier_rules(then, scenario, now)) if years else {}
    logged = {gear: effort * earlier.get(gear, 1) for gear, effort in logged_since_earlier.items()}
    logged |= _logged_efforts(checks)
    efforts = _efforts_now(then, scenario, years or scenario.pace, logged)
    if scenario.ends and not efforts_on_ending(scenario):
        efforts = {gear: effort * earlier.get(gear, 1) for gear, effort in efforts.items()}
    resizing = _Resizing(then, now, efforts, earlier)
    caveats = resizing.notes()
    if rules and not years and _has_the_old_catches(then, now):
        caveats.append(NO_NEW_RECORDS)
    model = now.replace(
        gears=_with_meshes(resizing.gears.values(), then, rules),
        caveats=[*now.caveats, *(caveat for caveat in caveats if caveat not in now.caveats)],
    )
    if model != now and not _balances(model):
        return InForce(now, adapted(today, now), notes=(DOES_NOT_BALANCE,))
    if not rules:
        return InForce(model, adapted(today, model), notes=tuple(caveats))

    no_ending = _why_no_ending(rules)
    standing = RulesInForce(rules=rules, efforts_before=resizing.efforts_before, can_end=not no_ending)
    today = adapted(today.replace(in_force=standing), model)
    notes = [*caveats, *_notes_on(scenario, years, rules, resizing.stopped)]
    if no_ending:
        return InForce(model, today, notes=(*notes, no_ending))
    return InForce(model, today, today.replace(ends=True), tuple(notes))


def _notes_on(scenario: Scenario, years: int, rules: Iterable[StandingRule], stopped: Iterable[str]) -> list[Message]:
    notes = []
    if all(standing.is_ignored for standing in rules):
        notes.append(IGNORED)
    elif set(scenario.banned) - set(stopped) and 0 < years < scenario.pace:
        notes.append(NOT_COMPLETE)
    if scenario.closed and not scenario.effort_moves:
        notes.append(CHECK_THE_DAYS)
    return notes
