"""The study's analysis: give each unknown self-effect −1, 0 or +1, and keep the states with all feedback negative."""

from dataclasses import dataclass
from functools import cached_property
from itertools import combinations

import numpy as np
import pandas as pd

from baraza.engine.compute.runner import ALL_CORES, Runner
from baraza.engine.errors import Message, NoAnswerError, say
from baraza.engine.loops.dynamics.polynomials import (
    Exact,
    exactly,
    fits_64_bits,
    hurwitz_stable,
    polynomials,
    positive_states,
)
from baraza.engine.loops.model import Digraph, require_small, require_variables
from baraza.engine.loops.scenario import fixed_by
from baraza.engine.values import Z_95, Floats, Ints

MOST_ENUMERATED = 12  # unknown self-effects: 531,441 states
MOST_SAMPLED = 20_000
SENSITIVE_SHARE = 0.05


@dataclass(frozen=True)
class States:
    """The states that pass the study's criterion (RH1), which is necessary for stability but not sufficient."""

    names: tuple[str, ...]
    open_names: tuple[str, ...]  # those with an unknown self-effect
    total: int
    examined: int
    self_effects: Ints  # [passing state, variable]
    feedback: Floats  # [passing state, level], from F0 = −1
    stable: int  # those that pass the full Routh–Hurwitz test, with every link at strength 1
    notes: tuple[Message, ...]

    @property
    def nbytes(self) -> int:
        return self.feedback.nbytes + self.self_effects.nbytes

    @property
    def passing(self) -> int:
        return len(self.feedback)

    @property
    def share(self) -> float:
        """That passes. The study ranks its measures by this."""
        return self.passing / self.examined

    @property
    def sampled(self) -> bool:
        return self.examined != self.total

    @cached_property
    def summary(self) -> dict[str, float]:
        """A row of the study's Table 1. `states` counts those examined, which is a sample where `sampled` says so."""
        low, high = wilson_interval(self.passing, self.examined) if self.sampled else [self.passing / self.total] * 2
        row: dict[str, float] = {"states": self.examined, "pass_rh1": self.passing, "stable": self.stable}
        for name, values in (("fs", self.feedback), ("fn", self.feedback[:, -1])):
            row[f"mean_{name}"] = values.mean() if values.size else np.nan
            row[f"sd_{name}"] = values.std(ddof=1) if values.size > 1 else np.nan
        return row | {"sampled": self.sampled, "share_low": low, "share_high": high, "share": self.share}

    @cached_property
    def shares(self) -> pd.DataFrame:
        """The study's Fig. 4. A variable whose self-effect is open is sensitive if any share is under 5%."""
        counts = np.array([(self.self_effects == sign).sum(axis=0) for sign in (-1, 0, 1)])
        shares = counts / (self.passing or np.nan)
        fixed = ~np.isin(self.names, self.open_names)
        columns = dict(zip(("negative", "zero", "positive"), shares, strict=True))
        sensitive = ~fixed & (shares < SENSITIVE_SHARE).any(axis=0)
        return pd.DataFrame({"variable": self.names, **columns, "fixed": fixed, "sensitive": sensitive})


def wilson_interval(count: int, trials: int) -> tuple[float, float]:
    """95% limits for a sampled share."""
    centre = (count + Z_95**2 / 2) / (trials + Z_95**2)
    spread = Z_95 * np.sqrt(count * (trials - count) / trials + Z_95**2 / 4) / (trials + Z_95**2)
    return max(centre - spread, 0.0), min(centre + spread, 1.0)


def states(digraph: Digraph, seed: int = 0) -> States:
    """Every state where that is quick, and else a random sample of them."""
    require_variables(digraph)
    require_small(digraph)
    signs, unknown = digraph.signs, np.flatnonzero(digraph.unknown.diagonal())
    budget, notes = _affordable_polynomials(signs), []
    if len(unknown) <= MOST_ENUMERATED and 2 ** len(unknown) <= budget:
        examined, (passing, coefficients) = 3 ** len(unknown), _enumerated(signs, unknown)
        self_effects = _diagonals(signs, unknown, passing[:, None] // 3 ** np.arange(len(unknown)) % 3 - 1)
    else:
        diagonals = _diagonals(signs, unknown, np.random.default_rng(seed).integers(-1, 2, (budget, len(unknown))))
        coefficients = exactly(polynomials, signs, diagonals, np.ones(diagonals.shape, dtype=bool))
        examined, passing = budget, np.flatnonzero((coefficients > 0).all(axis=1))
        coefficients, self_effects = coefficients[passing], diagonals[passing]
        notes.append(
            say("There are 3^{power} states, so {count} were drawn at random.", power=len(unknown), count=budget)
        )
    if unsigned := digraph.unknown.sum() - len(unknown):
        notes.append(say("Links of unknown sign are left out of the states: {count}.", count=unsigned))
    return States(
        digraph.names,
        tuple(digraph.names[k] for k in unknown),
        3 ** len(unknown),
        examined,
        self_effects,
        -coefficients.astype(float),
        int(hurwitz_stable(coefficients).sum()),
        tuple(notes),
    )


def _affordable_polynomials(signs: Ints) -> int:
    """About a second's work. One costs n⁴ / 4 products, and some 200 times that on Python's integers."""
    products = 4e9 if fits_64_bits(signs) else 3e7
    return int(np.clip(products / len(signs) ** 4, 2, MOST_SAMPLED))


def _diagonals(signs: Ints, unknown: Ints, values: Ints) -> Ints:
    diagonals = np.tile(signs.diagonal(), (len(values), 1))
    diagonals[:, unknown] = values
    return diagonals


def _enumerated(signs: Ints, unknown: Ints) -> tuple[Ints, Exact]:
    kept = np.ones((2 ** len(unknown), len(signs)), dtype=bool)
    kept[:, unknown] = np.arange(len(kept))[:, None] >> np.arange(len(unknown)) & 1 == 0
    minors = exactly(polynomials, signs, np.tile(signs.diagonal(), (len(kept), 1)), kept)
    expand = positive_states if minors.dtype != object else getattr(positive_states, "py_func", positive_states)
    return expand(minors, len(unknown))


def measure_states(digraph: Digraph, seed: int = 0, runner: Runner = ALL_CORES) -> dict[tuple[str, ...], States]:
    """The states under every combination of the model's measures that does not contradict itself."""
    names = [measure.name for measure in digraph.measures]
    fixed = {}
    for chosen in (subset for count in range(len(names) + 1) for subset in combinations(names, count)):
        try:
            fixed[chosen] = digraph.fix(fixed_by(digraph, chosen))
        except NoAnswerError:
            continue
    return dict(zip(fixed, runner.local().map(lambda each: states(each, seed), list(fixed.values())), strict=True))


def study_table(by_measures: dict[tuple[str, ...], States]) -> pd.DataFrame:
    """The study's Table 1. The row without any measure has an empty name."""
    return pd.DataFrame([{"measures": "+".join(chosen), **found.summary} for chosen, found in by_measures.items()])
