"""The study's mixed model: log10(abundance + 1) on design, protection and effort, with a random intercept a lake."""

import warnings
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import Any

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
Terms = tuple[tuple[str, ...], ...]


def candidate_terms() -> Iterator[Terms]:
    """The 18 models in which a pair comes only with both of its parts."""
    for mains in _subsets(FACTORS):
        for pairs in _subsets(list(combinations(mains, 2))):
            yield (*((factor,) for factor in mains), *pairs)


def _subsets(items: Sequence[Any]) -> Iterator[tuple[Any, ...]]:
    return (subset for size in range(len(items) + 1) for subset in combinations(items, size))


def _columns(rows: pd.DataFrame, terms: Terms, designs: Sequence[str]) -> pd.DataFrame:
    """Treatment contrasts, named as R names them."""
    coded = {
        "design": {f"design{name}": rows["design"] == name for name in designs[1:]},
        "protected": {"protectedyes": rows["protected"]},
        "effort": {"effort": rows["effort"]},
    }
    columns: dict[str, Any] = {"(Intercept)": np.ones(len(rows))}
    for term in terms:
        if len(term) == 1:
            columns |= coded[term[0]]
        else:
            columns |= {f"{a}:{b}": x * 1.0 * y for a, x in coded[term[0]].items() for b, y in coded[term[1]].items()}
    return pd.DataFrame(columns, index=rows.index, dtype=float)


def _fit(runs: pd.DataFrame, columns: pd.DataFrame, reml: bool) -> Any:
    from statsmodels.regression.mixed_linear_model import MixedLM  # a second to import

    model = MixedLM(np.log10(runs["abundance"].to_numpy() + 1), columns.to_numpy(), runs["lake"].to_numpy())
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # about a variance near zero, which is a valid answer
        try:
            fitted = model.fit(reml=reml, method=["bfgs", "powell"])
        except np.linalg.LinAlgError:
            fitted = None
    if fitted is None or not fitted.converged or not np.isfinite(fitted.llf):
        raise NoAnswerError(say("The mixed model does not converge on these runs."))
    return fitted


def _covariance(runs: pd.DataFrame, columns: pd.DataFrame, fitted: Any) -> Floats:
    """Of the coefficients, given the variances, as lme4 reports it."""
    ratio, lakes = float(fitted.cov_re[0, 0]) / fitted.scale, columns.groupby(runs["lake"])
    sums, shrink = lakes.sum().to_numpy(), ratio / (1 + ratio * lakes.size().to_numpy())
    return fitted.scale * np.linalg.inv(columns.to_numpy().T @ columns.to_numpy() - sums.T * shrink @ sums)


@dataclass(frozen=True)
class MixedModel:
    """All estimates are on the scale of log10(abundance + 1)."""

    ranking: pd.DataFrame  # terms, loglik, aic: by maximum likelihood, best first
    terms: Terms
    designs: tuple[str, ...]
    estimates: pd.Series  # by REML
    covariance: Floats

    @property
    def notes(self) -> list[Message]:
        alike = say("In the best model guarding adds the same in every design, so its figures for that are all alike.")
        return [] if ("design", "protected") in self.terms else [alike]

    def _estimate(self, weights: Floats) -> dict[str, Floats]:
        estimate = weights @ self.estimates.to_numpy()
        error = np.sqrt(np.einsum("ij,jk,ik->i", weights, self.covariance, weights))
        return {"estimate": estimate, "se": error, "lower": estimate - Z_95 * error, "upper": estimate + Z_95 * error}

    def _cells(self, effort: float, protected: bool) -> Floats:
        rows = pd.DataFrame({"design": self.designs, "protected": protected, "effort": effort})
        return _columns(rows, self.terms, self.designs).to_numpy()

    def coefficients(self) -> pd.DataFrame:
        return pd.DataFrame({"term": self.estimates.index, **self._estimate(np.eye(len(self.estimates)))})

    def means(self, effort: float) -> pd.DataFrame:
        parts = [
            {"design": self.designs, "protected": x, **self._estimate(self._cells(effort, x))} for x in (False, True)
        ]
        return pd.concat(map(pd.DataFrame, parts), ignore_index=True)

    def _tukey(self, labels: dict[str, Any], weights: Floats, means: int) -> pd.DataFrame:
        """Limits and p-values for differences among so many means, with infinite degrees of freedom."""
        tukey, found = scipy.stats.studentized_range(means, np.inf), pd.DataFrame(labels | self._estimate(weights))
        margin, z = tukey.ppf(0.95) / np.sqrt(2) * found["se"], (found["estimate"] / found["se"]).abs().fillna(0)
        distinct, place = np.unique(z.round(8), return_inverse=True)  # each takes an integral
        p = tukey.sf(distinct * np.sqrt(2))[place]
        return found.assign(lower=found["estimate"] - margin, upper=found["estimate"] + margin, p=p)

    def contrasts(self, effort: float) -> pd.DataFrame:
        """Between designs, within each status."""
        (one, other), names, parts = np.triu_indices(len(self.designs), 1), np.array(self.designs), []
        for protected in (False, True):
            labels = {"design": names[one], "other": names[other], "protected": protected}
            cells = self._cells(effort, protected)
            parts.append(self._tukey(labels, cells[one] - cells[other], len(names)))
        return pd.concat(parts, ignore_index=True)

    def protection_contrasts(self, effort: float) -> pd.DataFrame:
        """Table S4: unprotected minus protected in each design, out of all pairs of design and status."""
        weights = self._cells(effort, False) - self._cells(effort, True)
        return self._tukey({"design": self.designs}, weights, 2 * len(self.designs))

    def effort_contrasts(self, efforts: Sequence[float]) -> pd.DataFrame:
        """Table S5: each effort minus each later one, within a design, with both statuses weighted alike."""
        cells = np.stack([(self._cells(x, False) + self._cells(x, True)) / 2 for x in efforts], axis=1)
        (one, other), levels, count = np.triu_indices(len(efforts), 1), np.array(efforts), len(self.designs)
        labels = {
            "design": np.repeat(self.designs, len(one)),
            "effort": np.tile(levels[one], count),
            "other": np.tile(levels[other], count),
        }
        return self._tukey(labels, np.concatenate(cells[:, one] - cells[:, other]), len(efforts))

    def tests(self) -> pd.DataFrame:
        """Table 2: Wald's chi-square for each term, after all terms that do not contain it (type II)."""
        rows = pd.DataFrame({"design": self.designs, "protected": True, "effort": 1.0})

        def wald(terms: Terms) -> tuple[float, int]:
            chosen = self.estimates.index.isin(_columns(rows, terms, self.designs).columns[1:])
            values = self.estimates.to_numpy()[chosen]
            return values @ np.linalg.solve(self.covariance[np.ix_(chosen, chosen)], values), len(values)

        found = []
        for term in self.terms:
            above = tuple(other for other in self.terms if set(term) < set(other))
            chisq, df = np.subtract(wald((term, *above)), wald(above))
            found.append((":".join(term), chisq, int(df), scipy.stats.chi2.sf(chisq, df)))
        return pd.DataFrame(found, columns=["term", "chisq", "df", "p"])

    def protection_effect(self, efforts: Sequence[float]) -> pd.DataFrame:
        """Protected minus unprotected, by design and effort."""
        parts = [
            {"design": self.designs, "effort": x, **self._estimate(self._cells(x, True) - self._cells(x, False))}
            for x in efforts
        ]
        return pd.concat(map(pd.DataFrame, parts), ignore_index=True)


def _aic(runs: pd.DataFrame, terms: Terms) -> tuple[float, float]:
    """The log-likelihood, and then AIC."""
    columns = _columns(runs, terms, sorted(set(runs["design"])))
    loglik = _fit(runs, columns, reml=False).llf
    return loglik, 2 * (columns.shape[1] + 2 - loglik)


def idle_pairs(runs: pd.DataFrame) -> list[str]:
    """Those without which the full model has a better AIC."""
    full = list(candidate_terms())[-1]
    best = _aic(runs, full)[1]
    return [":".join(x) for x in full if len(x) > 1 and _aic(runs, tuple(y for y in full if y != x))[1] < best]


def mixed_model(runs: pd.DataFrame, runner: Runner = ALL_CORES, full: bool = False) -> MixedModel:
    """From design, effort, lake, protected and abundance, as `simulate` gives them. Unless `full`, the best by AIC."""
    designs, candidates = tuple(sorted(set(runs["design"]))), list(candidate_terms())
    fullest = _columns(runs, candidates[-1], designs)
    if len(designs) < 2 or runs["lake"].nunique() < 3 or np.linalg.matrix_rank(fullest) < fullest.shape[1]:
        raise NoAnswerError(
            say("The mixed model needs several lakes, designs and efforts, and both guarded and open lakes.")
        )
    rows = []
    for done, terms in enumerate(candidates):
        runner.report(done / len(candidates))
        rows.append((" + ".join(["1", *map(":".join, terms)]), *_aic(runs, terms)))
    ranking = pd.DataFrame(rows, columns=["terms", "loglik", "aic"]).sort_values("aic")
    best = candidates[-1 if full else ranking.index[0]]
    columns = _columns(runs, best, designs)
    fitted = _fit(runs, columns, reml=True)
    estimates = pd.Series(fitted.fe_params, columns.columns)
    return MixedModel(ranking.reset_index(drop=True), best, designs, estimates, _covariance(runs, columns, fitted))


def study_model(riverscape: Riverscape, scenario: Scenario, runner: Runner = ALL_CORES) -> MixedModel:
    return mixed_model(simulate(riverscape, scenario, runner=runner.part(0, 0.1)).lakes, runner.part(0.1, 1))
