"""The study's analysis: give each unknown self-effect −1, 0 or +1, and keep the states with all feedback negative."""

from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property, partial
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
    uncompiled,
)
from baraza.engine.loops.model import Digraph, require_small, require_variables
from baraza.engine.loops.scenario import fixed_by
from baraza.engine.values import Z_95, Floats, Ints

MOST_ENUMERATED = 12  # unknown self-effects: 531,441 states
MOST_SAMPLED = 20_000
SENSITIVE_SHARE = 0.05


@dataclass(frozen=True)
class States:
    """The states that pass the study's criterion (RH1), which is necessary for stability but not sufficient.

    Attributes
    ----------
    names
        The model's variables.
    open_names
        Those with an unknown self-effect.
    total
        The number of states, 3 to the power of the unknown self-effects.
    examined
        How many were tested. It is less than `total` for a sample.
    self_effects
        −1, 0 or +1, as [passing state, variable].
    feedback
        F₀ = −1, F₁, …, Fₙ, as [passing state, level].
    stable
        How many also pass the full Routh–Hurwitz test, with every link at strength 1.
    notes
        What was sampled or left out.
    """

    names: tuple[str, ...]
    open_names: tuple[str, ...]
    total: int
    examined: int
    self_effects: Ints
    feedback: Floats
    stable: int
    notes: tuple[Message, ...]

    @property
    def nbytes(self) -> int:
        """The memory that the states take, in bytes."""
        return self.feedback.nbytes + self.self_effects.nbytes

    @property
    def passing(self) -> int:
        """The number of examined states that pass RH1."""
        return len(self.feedback)

    @property
    def share(self) -> float:
        """The share of examined states that pass. The study ranks its measures by this."""
        return self.passing / self.examined

    @property
    def sampled(self) -> bool:
        """Whether only a random sample of the states was examined."""
        return self.examined != self.total

    @cached_property
    def summary(self) -> dict[str, float]:
        """A row of the study's Table 1.

        `states` counts those examined. Fs pools the feedback at all levels, and Fn is the last level alone, which the
        study calls resilience. If the states were `sampled`, `share_low` and `share_high` are a 95% interval.
        """
        share_low = share_high = self.share
        if self.sampled:
            share_low, share_high = wilson_interval(self.passing, self.examined)
        overall_feedback = self.feedback[:, -1]
        return {
            "states": self.examined,
            "pass_rh1": self.passing,
            "stable": self.stable,
            "mean_fs": _mean(self.feedback),
            "sd_fs": _sample_deviation(self.feedback),
            "mean_fn": _mean(overall_feedback),
            "sd_fn": _sample_deviation(overall_feedback),
            "sampled": self.sampled,
            "share_low": share_low,
            "share_high": share_high,
            "share": self.share,
        }

    @cached_property
    def shares(self) -> pd.DataFrame:
        """The study's Fig. 4: each variable's share of `negative`, `zero` and `positive` self-effects.

        A variable whose self-effect is not `fixed` is `sensitive` if any of its shares is under 5%.
        """
        counts = np.array([(self.self_effects == sign).sum(axis=0) for sign in (-1, 0, 1)])
        shares = counts / (self.passing or np.nan)
        fixed = ~np.isin(self.names, self.open_names)
        return pd.DataFrame(
            {
                "variable": self.names,
                "negative": shares[0],
                "zero": shares[1],
                "positive": shares[2],
                "fixed": fixed,
                "sensitive": ~fixed & (shares < SENSITIVE_SHARE).any(axis=0),
            }
        )


def _mean(values: Floats) -> float:
    return values.mean() if values.size else np.nan


def _sample_deviation(values: Floats) -> float:
    return values.std(ddof=1) if values.size > 1 else np.nan


def wilson_interval(count: int, trials: int) -> tuple[float, float]:
    """Return the 95% limits of a share that was seen `count` times in `trials` (Wilson 1927)."""
    centre = (count + Z_95**2 / 2) / (trials + Z_95**2)
    spread = Z_95 * np.sqrt(count * (trials - count) / trials + Z_95**2 / 4) / (trials + Z_95**2)
    return max(centre - spread, 0.0), min(centre + spread, 1.0)


def states(digraph: Digraph, seed: int = 0) -> States:
    """Find the states whose feedback is negative at every level, as Velásquez and others do.

    A state gives each unknown self-effect −1, 0 or +1, and every link the strength 1. It passes the first Routh–Hurwitz
    condition (RH1) if Fₖ < 0 for all k, where det(λI − A) = −Σ Fₖ λⁿ⁻ᵏ (Puccia and Levins 1985). All states are tested
    where that is quick, with up to 12 unknown self-effects. Otherwise a random sample of up to 20,000 is.

    Parameters
    ----------
    digraph
        The model. Links of unknown sign between two variables are left out.
    seed
        Fixes the sample, if there is one.

    Returns
    -------
    States
        The passing states. Its `summary` is a row of the study's Table 1, and its `shares` are the study's Fig. 4.

    Raises
    ------
    NoAnswerError
        If the model has no variables, or more than 64.
    """
    require_variables(digraph)
    require_small(digraph)
    signs = digraph.signs
    unknown = np.flatnonzero(digraph.unknown.diagonal())
    total = 3 ** len(unknown)
    affordable = _affordable_polynomials(signs)
    notes = []
    if len(unknown) <= MOST_ENUMERATED and 2 ** len(unknown) <= affordable:
        examined = total
        self_effects, coefficients = _passing_among_all(signs, unknown)
    else:
        examined = affordable
        self_effects, coefficients = _passing_in_sample(signs, unknown, examined, seed)
        notes.append(
            say("There are 3^{power} states, so {count} were drawn at random.", power=len(unknown), count=examined)
        )
    unsigned_links = digraph.unknown.sum() - len(unknown)
    if unsigned_links:
        notes.append(say("Links of unknown sign are left out of the states: {count}.", count=unsigned_links))
    return States(
        names=digraph.names,
        open_names=tuple(digraph.names[part] for part in unknown),
        total=total,
        examined=examined,
        self_effects=self_effects,
        feedback=-coefficients.astype(float),
        stable=int(hurwitz_stable(coefficients).sum()),
        notes=tuple(notes),
    )


def _affordable_polynomials(signs: Ints) -> int:
    """How many take about a second. One costs n⁴ / 4 products, and some 200 times that on Python's integers."""
    products = 4e9 if fits_64_bits(signs) else 3e7
    return int(np.clip(products / len(signs) ** 4, 2, MOST_SAMPLED))


def _diagonals(signs: Ints, unknown: Ints, values: Ints) -> Ints:
    """Return the self-effects [state, variable], with `values` in place of the `unknown` ones."""
    diagonals = np.tile(signs.diagonal(), (len(values), 1))
    diagonals[:, unknown] = values
    return diagonals


def _digits(numbers: Ints, base: int, count: int) -> Ints:
    """Return the lowest `count` digits of each number, as [number, digit], the lowest first."""
    return numbers[:, None] // base ** np.arange(count) % base


def _passing_among_all(signs: Ints, unknown: Ints) -> tuple[Ints, Exact]:
    """Return the self-effects and the characteristic polynomial of every state that passes.

    The polynomial is linear in each self-effect, so all 3^u states follow from the 2^u principal submatrices that keep
    or leave out each variable with an unknown one.
    """
    submatrix_count = 2 ** len(unknown)
    kept = np.ones((submatrix_count, len(signs)), dtype=bool)
    kept[:, unknown] = _digits(np.arange(submatrix_count), 2, len(unknown)) == 0
    minors = exactly(polynomials, signs, np.tile(signs.diagonal(), (submatrix_count, 1)), kept)
    find_passing = uncompiled(positive_states) if minors.dtype == object else positive_states
    state_numbers, coefficients = find_passing(minors, len(unknown))
    values = _digits(state_numbers, 3, len(unknown)) - 1
    return _diagonals(signs, unknown, values), coefficients


def _passing_in_sample(signs: Ints, unknown: Ints, count: int, seed: int) -> tuple[Ints, Exact]:
    """Return the self-effects and the characteristic polynomial of those among `count` random states that pass."""
    values = np.random.default_rng(seed).integers(-1, 2, (count, len(unknown)))
    diagonals = _diagonals(signs, unknown, values)
    coefficients = exactly(polynomials, signs, diagonals, np.ones(diagonals.shape, dtype=bool))
    passing = np.flatnonzero((coefficients > 0).all(axis=1))
    return diagonals[passing], coefficients[passing]


def measure_states(digraph: Digraph, seed: int = 0, runner: Runner = ALL_CORES) -> dict[tuple[str, ...], States]:
    """Return the states under every combination of the model's measures that does not contradict itself."""
    names = [measure.name for measure in digraph.measures]
    managed = {}
    for count in range(len(names) + 1):
        for chosen in combinations(names, count):
            with suppress(NoAnswerError):  # two of them give one part different self-effects
                managed[chosen] = digraph.fix(fixed_by(digraph, chosen))
    results = runner.local().map(partial(states, seed=seed), list(managed.values()))
    return dict(zip(managed, results, strict=True))


def study_table(by_measures: dict[tuple[str, ...], States]) -> pd.DataFrame:
    """Return the study's Table 1. The row without any measure has an empty name."""
    return pd.DataFrame([{"measures": "+".join(chosen), **result.summary} for chosen, result in by_measures.items()])
