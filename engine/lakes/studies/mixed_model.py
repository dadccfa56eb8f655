"""The linear mixed model of Emer and others, for their simulated abundances.

The response is log10(abundance + 1). The fixed effects are design, protection, effort and their pairs. Each lake has a
random intercept.
"""

import warnings
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations, product
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import scipy

from baraza.engine.compute.runner import ALL_CORES, Runner
from baraza.engine.errors import Message, NoAnswerError, say
from baraza.engine.lakes.model import Riverscape
from baraza.engine.lakes.scenario import Scenario
from baraza.engine.lakes.studies.design_runs import simulate
from baraza.engine.values import Z_95, Floats

FACTORS = ("design", "protected", "effort")
VARIANCES = 2  # parameters besides the coefficients: between lakes, and of the residuals
Terms = tuple[tuple[str, ...], ...]  # each is one factor, or the interaction of two


def _subsets(items: Sequence[Any]) -> Iterator[tuple[Any, ...]]:
    for size in range(len(items) + 1):
        yield from combinations(items, size)


def candidate_terms() -> Iterator[Terms]:
    """Yield the 18 models in which an interaction comes only with both of its main effects. The full one is last."""
    for factors in _subsets(FACTORS):
        main_effects = [(factor,) for factor in factors]
        for interactions in _subsets(list(combinations(factors, 2))):
            yield (*main_effects, *interactions)


def _model_matrix(rows: pd.DataFrame, terms: Terms, designs: Sequence[str]) -> pd.DataFrame:
    """Code the terms by treatment contrasts, with the columns named as R names them."""
    coded = {
        "design": {f"design{name}": rows["design"] == name for name in designs[1:]},
        "protected": {"protectedyes": rows["protected"]},
        "effort": {"effort": rows["effort"]},
    }
    columns: dict[str, Any] = {"(Intercept)": np.ones(len(rows))}
    for term in terms:
        if len(term) == 1:
            columns |= coded[term[0]]
            continue
        first, second = term
        for one, other in product(coded[first], coded[second]):
            columns[f"{one}:{other}"] = coded[first][one].astype(float) * coded[second][other]
    return pd.DataFrame(columns, index=rows.index, dtype=float)


def _fit(runs: pd.DataFrame, matrix: pd.DataFrame, reml: bool) -> Any:
    """Fit log10(abundance + 1) to the design `matrix`, with a random intercept for each lake, by REML or ML."""
    from statsmodels.regression.mixed_linear_model import MixedLM  # a second to import

    response = np.log10(runs["abundance"].to_numpy() + 1)
    model = MixedLM(response, matrix.to_numpy(), groups=runs["lake"].to_numpy())
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # about a variance near zero, which is a valid answer
        try:
            fitted = model.fit(reml=reml, method=["bfgs", "powell"])
        except np.linalg.LinAlgError:
            fitted = None
    if fitted is None or not fitted.converged or not np.isfinite(fitted.llf):
        raise NoAnswerError(say("The mixed model does not converge on these runs."))
    return fitted


def _covariance(runs: pd.DataFrame, matrix: pd.DataFrame, fitted: Any) -> Floats:
    """Return the covariance of the coefficients, given the variances, as lme4 reports it."""
    variance_ratio = float(fitted.cov_re[0, 0]) / fitted.scale  # between lakes, over the residual one
    by_lake = matrix.groupby(runs["lake"])
    lake_sums = by_lake.sum().to_numpy()
    shrinkage = variance_ratio / (1 + variance_ratio * by_lake.size().to_numpy())
    information = matrix.to_numpy().T @ matrix.to_numpy() - (lake_sums.T * shrinkage) @ lake_sums
    return fitted.scale * np.linalg.inv(information)


@dataclass(frozen=True)
class MixedModel:
    """A fitted mixed model. All estimates are on the scale of log10(abundance + 1).

    The methods' tables have an `estimate`, its standard error `se`, and the 95% limits `lower` and `upper`. Contrasts
    also have `p`, and their limits and `p` are adjusted by Tukey's method.

    Attributes
    ----------
    ranking
        The candidate models by maximum likelihood, the best first: terms, loglik and aic.
    terms
        The terms of the model that was fitted.
    designs
        The designs, of which the first is the reference.
    estimates
        The coefficients, by restricted maximum likelihood.
    covariance
        The covariance of the coefficients.
    """

    ranking: pd.DataFrame
    terms: Terms
    designs: tuple[str, ...]
    estimates: pd.Series
    covariance: Floats

    @property
    def notes(self) -> list[Message]:
        """What a reader of the tables must be told."""
        alike = say("In the best model guarding adds the same in every design, so its figures for that are all alike.")
        return [] if ("design", "protected") in self.terms else [alike]

    def _estimate(self, weights: Floats) -> dict[str, Floats]:
        """Estimate a linear combination of the coefficients for each row of weights."""
        estimate = weights @ self.estimates.to_numpy()
        error = np.sqrt(np.einsum("ij,jk,ik->i", weights, self.covariance, weights))
        return {"estimate": estimate, "se": error, "lower": estimate - Z_95 * error, "upper": estimate + Z_95 * error}

    def _mean_weights(self, effort: float, protected: bool) -> Floats:
        """Return the weights on the coefficients that give each design's marginal mean."""
        rows = pd.DataFrame({"design": self.designs, "protected": protected, "effort": effort})
        return _model_matrix(rows, self.terms, self.designs).to_numpy()

    def coefficients(self) -> pd.DataFrame:
        """Return the coefficient of each term, as in the paper's Table S3."""
        return pd.DataFrame({"term": self.estimates.index, **self._estimate(np.eye(len(self.estimates)))})

    def means(self, effort: float) -> pd.DataFrame:
        """Return the marginal means at one harvest rate, by design and protection."""
        parts = []
        for protected in (False, True):
            estimates = self._estimate(self._mean_weights(effort, protected))
            parts.append(pd.DataFrame({"design": self.designs, "protected": protected, **estimates}))
        return pd.concat(parts, ignore_index=True)

    def _tukey(self, labels: dict[str, Any], weights: Floats, means: int) -> pd.DataFrame:
        """Estimate differences among so many means, with Tukey's limits and p, at infinite degrees of freedom."""
        studentized_range = scipy.stats.studentized_range(means, np.inf)
        table = pd.DataFrame(labels | self._estimate(weights))
        margin = studentized_range.ppf(0.95) / np.sqrt(2) * table["se"]
        z = (table["estimate"] / table["se"]).abs().fillna(0)
        distinct_z, position = np.unique(z.round(8), return_inverse=True)  # each takes an integral
        p = studentized_range.sf(distinct_z * np.sqrt(2))[position]
        return table.assign(lower=table["estimate"] - margin, upper=table["estimate"] + margin, p=p)

    def contrasts(self, effort: float) -> pd.DataFrame:
        """Return each design minus each other at one harvest rate, for open and for protected lakes."""
        names = np.array(self.designs)
        one, other = np.triu_indices(len(names), 1)
        parts = []
        for protected in (False, True):
            labels = {"design": names[one], "other": names[other], "protected": protected}
            weights = self._mean_weights(effort, protected)
            parts.append(self._tukey(labels, weights[one] - weights[other], len(names)))
        return pd.concat(parts, ignore_index=True)

    def protection_contrasts(self, effort: float) -> pd.DataFrame:
        """Return unprotected minus protected in each design, out of all pairs of design and status (Table S4)."""
        weights = self._mean_weights(effort, False) - self._mean_weights(effort, True)
        return self._tukey({"design": self.designs}, weights, 2 * len(self.designs))

    def effort_contrasts(self, efforts: Sequence[float]) -> pd.DataFrame:
        """Return each effort minus each later one, within a design, with both statuses weighted alike (Table S5)."""
        by_effort = [(self._mean_weights(effort, False) + self._mean_weights(effort, True)) / 2 for effort in efforts]
        weights = np.stack(by_effort, axis=1)  # [design, effort, coefficient]
        levels = np.array(efforts)
        one, other = np.triu_indices(len(levels), 1)
        labels = {
            "design": np.repeat(self.designs, len(one)),
            "effort": np.tile(levels[one], len(self.designs)),
            "other": np.tile(levels[other], len(self.designs)),
        }
        return self._tukey(labels, np.concatenate(weights[:, one] - weights[:, other]), len(levels))

    def _wald(self, terms: Terms) -> tuple[float, int]:
        """Return Wald's chi-square for these terms together, and its degrees of freedom."""
        rows = pd.DataFrame({"design": self.designs, "protected": True, "effort": 1.0})
        without_intercept = _model_matrix(rows, terms, self.designs).columns[1:]
        tested = self.estimates.index.isin(without_intercept)
        estimates = self.estimates.to_numpy()[tested]
        return estimates @ np.linalg.solve(self.covariance[np.ix_(tested, tested)], estimates), len(estimates)

    def tests(self) -> pd.DataFrame:
        """Test each term after all that do not contain it (type II Wald; Table 2). Gives term, chisq, df and p."""
        rows = []
        for term in self.terms:
            containing = tuple(other for other in self.terms if set(term) < set(other))
            chi_square_with, df_with = self._wald((term, *containing))
            chi_square_without, df_without = self._wald(containing)
            chi_square = chi_square_with - chi_square_without
            df = df_with - df_without
            rows.append((":".join(term), chi_square, df, scipy.stats.chi2.sf(chi_square, df)))
        return pd.DataFrame(rows, columns=["term", "chisq", "df", "p"])

    def protection_effect(self, efforts: Sequence[float]) -> pd.DataFrame:
        """Return protected minus unprotected, by design and effort."""
        parts = []
        for effort in efforts:
            estimates = self._estimate(self._mean_weights(effort, True) - self._mean_weights(effort, False))
            parts.append(pd.DataFrame({"design": self.designs, "effort": effort, **estimates}))
        return pd.concat(parts, ignore_index=True)


class _Score(NamedTuple):
    log_likelihood: float
    aic: float


def _score(runs: pd.DataFrame, terms: Terms) -> _Score:
    matrix = _model_matrix(runs, terms, sorted(set(runs["design"])))
    log_likelihood = _fit(runs, matrix, reml=False).llf
    parameters = matrix.shape[1] + VARIANCES
    return _Score(log_likelihood, aic=2 * (parameters - log_likelihood))


def idle_pairs(runs: pd.DataFrame) -> list[str]:
    """Name the interactions without which the full model has a better AIC."""
    *_, full_model = candidate_terms()
    full_aic = _score(runs, full_model).aic
    idle = []
    for interaction in combinations(FACTORS, 2):
        without_it = tuple(term for term in full_model if term != interaction)
        if _score(runs, without_it).aic < full_aic:
            idle.append(":".join(interaction))
    return idle


def mixed_model(runs: pd.DataFrame, runner: Runner = ALL_CORES, full: bool = False) -> MixedModel:
    """Fit the linear mixed model of Emer and others to simulated abundances.

        log10(abundance + 1) ~ (design + protected + effort)^2 + (1 | lake)

    The 18 models within that one are ranked by AIC, and the best is refitted by restricted maximum likelihood. The data
    are simulated, so read the sizes of effects and not their p-values.

    Parameters
    ----------
    runs
        The columns design, effort, lake, protected and abundance, as in `simulate(...).lakes`.
    runner
        Reports progress.
    full
        Take the full model, as the paper does, and not the best by AIC.

    Returns
    -------
    MixedModel
        It has the `ranking`, and gives `coefficients`, `means`, `tests`, `contrasts` and more as tables.

    Raises
    ------
    NoAnswerError
        If the runs lack several lakes, designs and efforts with both statuses, or the fit does not converge.
    """
    designs = tuple(sorted(set(runs["design"])))
    candidates = list(candidate_terms())
    full_matrix = _model_matrix(runs, candidates[-1], designs)
    if len(designs) < 2 or runs["lake"].nunique() < 3 or np.linalg.matrix_rank(full_matrix) < full_matrix.shape[1]:
        raise NoAnswerError(
            say("The mixed model needs several lakes, designs and efforts, and both guarded and open lakes.")
        )
    rows = []
    for done, terms in enumerate(candidates):
        runner.report(done / len(candidates))
        formula = " + ".join(["1", *map(":".join, terms)])
        rows.append((formula, *_score(runs, terms)))
    ranking = pd.DataFrame(rows, columns=["terms", "loglik", "aic"]).sort_values("aic")

    chosen = candidates[-1] if full else candidates[ranking.index[0]]
    matrix = _model_matrix(runs, chosen, designs)
    fitted = _fit(runs, matrix, reml=True)
    return MixedModel(
        ranking=ranking.reset_index(drop=True),
        terms=chosen,
        designs=designs,
        estimates=pd.Series(fitted.fe_params, matrix.columns),
        covariance=_covariance(runs, matrix, fitted),
    )


def study_model(riverscape: Riverscape, scenario: Scenario, runner: Runner = ALL_CORES) -> MixedModel:
    """Run all designs at all efforts, and fit the mixed model to them."""
    study = simulate(riverscape, scenario, runner=runner.part(0, 0.1))
    return mixed_model(study.lakes, runner.part(0.1, 1))
