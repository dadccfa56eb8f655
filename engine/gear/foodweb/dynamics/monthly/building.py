"""From a balance and a stored scenario's terms to the arrays of the compiled month."""

from collections.abc import Sequence

import numpy as np

from baraza.engine.gear.foodweb.dynamics.ecopath import Balance, balance
from baraza.engine.gear.foodweb.dynamics.monthly.arrays import Budget, Feeding, Fishery, Spawning, State
from baraza.engine.gear.foodweb.dynamics.monthly.effects import effects_of
from baraza.engine.gear.foodweb.dynamics.monthly.stepper import Web, find_fast_groups
from baraza.engine.gear.foodweb.dynamics.stages import Ages, ages_at, empty_cohorts, ford_brody_slope, set_stable_ages
from baraza.engine.gear.foodweb.ecosim_inputs import MONTHS, StoredScenario, Terms
from baraza.engine.gear.model import ROUNDED_DIET
from baraza.engine.gear.scenario import Habitat
from baraza.engine.values import Floats

HIGHEST_VULNERABILITY = 1e8
LEAST_FREE_NUTRIENTS = 0.1


class Builder:
    """Builds once all that does not depend on the vulnerabilities. `at_start` then adds those.

    `predator`, `prey` and `consumption` are by feeding link, in the order of the predators.
    """

    def __init__(self, balanced: Balance, stored: StoredScenario, habitats: Sequence[Habitat] = ()) -> None:
        web = balanced.web
        solved = balanced.solved
        self.balanced = balanced
        self.stored = stored
        given_terms = {terms.group: terms for terms in stored.terms}
        self.terms = [given_terms.get(name) or Terms(group=name) for name in web.group_names]

        self.predator, self.prey = np.nonzero(balanced.consumed.T)
        self.consumption = balanced.consumed[self.prey, self.predator]
        self.biomass = np.where(solved.biomass > 0, solved.biomass, 1.0)
        self.imported_food = solved.imported * solved.qb * solved.biomass
        food_by_diet = balanced.consumed.sum(axis=0) + self.imported_food
        food_by_qb = solved.biomass * solved.qb
        only_rounded = np.abs(food_by_diet - food_by_qb) <= ROUNDED_DIET * food_by_qb
        self.food = np.where(only_rounded, food_by_qb, food_by_diet)

        self.ages = ages_at(web, balance(web).solved.pb)  # a draw keeps the model's ages
        self.cohorts = empty_cohorts(self.ages)
        if web.species:  # a model without life stages need not wait for this kernel to be compiled
            set_stable_ages(self.ages, solved.biomass.copy(), solved.pb.copy(), solved.qb.copy(), self.cohorts)
        self.appetite = self.biomass.copy()
        self.appetite[self.ages.group] = _sum_by_stage(self.ages, self.cohorts.numbers * self.cohorts.appetite)
        is_stage = np.zeros(len(web.groups))
        is_stage[self.ages.group] = 1

        links = list(zip(self.predator.tolist(), self.prey.tolist(), strict=True))
        plants = np.flatnonzero(web.living & (self.food == 0))
        self.web = Web(
            feeding=self._feeding(),
            budget=self._budget(),
            fishery=self._fishery(),
            effects=effects_of(web, stored, habitats, self.biomass, links, plants),
            ages=self.ages,
            spawning=self._spawning(),
            is_stage=is_stage,
        )

    def at_start(self, vulnerability: Floats) -> tuple[Web, State]:
        """Return the model under these vulnerabilities, by link, and its first state. A link of 0 carries nothing."""
        feeding = self.web.feeding
        v = np.minimum(vulnerability, HIGHEST_VULNERABILITY)
        refuge = np.where(v > 0, np.maximum(v - 1, 0) + 1e-10, 1.0)
        power = feeding.switching_power[self.predator]
        preference = self.consumption * v / refuge * self.biomass[self.prey] ** (power - 1)
        feeding = feeding._replace(arena_flow=2 * v * self.consumption, refuge=refuge, preference=preference)
        web = self.web._replace(feeding=feeding)
        groups = len(self.biomass)
        state = State(
            biomass=self.biomass.copy(),
            appetite=self.appetite.copy(),
            feeding_time=np.ones(groups),
            handling=feeding.max_relative_qb / (feeding.max_relative_qb + 1),
            decay_rate=np.zeros(groups),
            is_fast=np.zeros(groups, bool),
            numbers=self.cohorts.numbers.copy(),
            weight=self.cohorts.weight.copy(),
        )
        find_fast_groups(web, state)
        return web, state

    def _by_group(self, field: str) -> Floats:
        """Return one field of each group's `Terms`."""
        return np.array([getattr(terms, field) for terms in self.terms])

    def _by_species(self, field: str) -> Floats:
        """Return one field of each `Species`, with 0 for None."""
        return np.array([getattr(species, field) or 0 for species in self.balanced.web.species], float)

    def _feeding(self) -> Feeding:
        """Return who eats whom in the balanced web, and each predator's foraging parameters, as the kernels' arrays."""
        return Feeding(
            first_link=np.searchsorted(self.predator, np.arange(len(self.biomass) + 1)).astype(np.uint32),
            prey=self.prey.astype(np.uint32),
            arena_flow=self.consumption,  # these three wait for the vulnerabilities
            refuge=self.consumption,
            preference=self.consumption,
            food=self.food,
            import_rate=self.imported_food / self.biomass,
            appetite=self.appetite,
            max_relative_qb=self._by_group("handling"),
            switching_power=self._by_group("switching"),
            max_feeding_time=self._by_group("longest_feeding"),
            min_feeding_time=self.stored.shortest_feeding,
            feeding_adjustment=self._by_group("feeding_adjustment"),
            risk_sensitivity=self._by_group("risk"),
        )

    def _budget(self) -> Budget:
        """Return each group's gains and losses in the balanced web: growth, deaths, migration and flows to detritus."""
        solved = self.balanced.solved
        living = self.balanced.web.living
        unused = self.balanced.unused
        biomass_per_food = np.divide(solved.biomass, self.food, out=np.zeros_like(self.food), where=self.food > 0)
        pool_deficit = np.where(living, 0.0, np.maximum(-unused, 0))
        pool_surplus = np.where(living, 0.0, np.maximum(unused, 0))
        fate = solved.fate
        if len(solved.pools) == 1:  # in EwE a lone pool receives everything, whatever the fates
            fate = np.where(living, np.ones_like(fate), 0.0)
        return Budget(
            biomass=self.biomass,
            growth_efficiency=solved.pb * biomass_per_food,
            egested_share=solved.unassimilated * solved.qb * biomass_per_food,
            plant_pb=np.where(living & (self.food == 0), solved.pb, 0.0),
            max_relative_pb=self._by_group("most_production"),
            immigration=solved.immigration + pool_deficit,
            emigration_rate=solved.emigration / self.biomass + solved.emigration_rate,
            other_mortality=np.where(living, unused, 0.0) / self.biomass,
            feeding_mortality=self._by_group("feeding_mortality"),
            predation=self.balanced.consumed.sum(axis=1),
            additive_share=self._by_group("additive"),
            pools=solved.pools,
            fate=np.ascontiguousarray(fate),
            surplus_rate=pool_surplus / self.biomass,
            free_nutrients=max(self.stored.free_nutrients, LEAST_FREE_NUTRIENTS),
            fast_weight=self.stored.fast_weight,
        )

    def _fishery(self) -> Fishery:
        """Return each gear's fishing mortality on each group, and its discards to each detritus pool, per year."""
        solved = self.balanced.solved
        fate = np.ones_like(solved.discard_fate) if len(solved.pools) == 1 else solved.discard_fate
        discard_rate = solved.discards.T / self.biomass  # [gear, group]
        return Fishery(
            fishing_mortality=np.ascontiguousarray((solved.landings + solved.discards).T / self.biomass),
            discard_rate=np.ascontiguousarray(fate.T[:, :, None] * discard_rate[:, None, :]),
            catchability=self._by_group("catchability"),
        )

    def _spawning(self) -> Spawning:
        """Set growth and spawning so that the food and the eggs of the balance keep the stable age structure."""
        ages = self.ages
        numbers, weight, appetite = self.cohorts
        first_age = ages.first_age[ages.first_stage[:-1]]  # by species
        last_age = ages.first_age[ages.first_stage[1:]] - 1
        age_counts = last_age - first_age + 1

        # γ_a = (w_a+1 − (1 − K / 4) w_a) P0 / food0, and the last age grows like the one before.
        weight_kept = 1 - self._by_species("growth") / 4
        appetite_per_food = (self.appetite[ages.group] / self.food[ages.group]).repeat(np.diff(ages.first_age))
        weight_gain = (np.roll(weight, -1) - weight_kept.repeat(age_counts) * weight) * appetite_per_food
        weight_gain[last_age] = weight_gain[last_age - 1]
        growth_slope = np.array([ford_brody_slope(ages.weight, age) for age in last_age], float)

        shares = []
        for species in self.balanced.web.species:
            shares += [stage.spawning for stage in species.stages]
        spawning_share = np.array(shares, float)
        maturity_weight = self._by_species("maturity")
        fecundity = np.maximum(weight - maturity_weight.repeat(age_counts), 0)
        stage_eggs = spawning_share * _sum_by_stage(ages, numbers * fecundity)
        return Spawning(
            weight_kept=weight_kept,
            growth_slope=growth_slope,
            growth_intercept=ages.weight[last_age] - growth_slope * ages.weight[last_age - 1],
            rpath_exponent=self._by_species("rpath_exponent"),
            maturity_weight=maturity_weight,
            recruitment_power=self._by_species("recruitment_power"),
            fixed_fecundity=self._by_species("fixed_fecundity") > 0,
            recruits=numbers[first_age] * np.exp(ages.accumulation_rate / MONTHS),
            eggs=np.add.reduceat(stage_eggs, ages.first_stage[:-1]) if len(stage_eggs) else stage_eggs,
            spawning_share=spawning_share,
            weight_gain=weight_gain,
            weight=weight,
            appetite=appetite,
        )


def _sum_by_stage(ages: Ages, by_age: Floats) -> Floats:
    return np.add.reduceat(by_age, ages.first_age[:-1]) if len(by_age) else by_age
