"""Against qmm and QPress, and against slow, obvious ways."""

import json
from itertools import permutations

import numpy as np
import pytest

from baraza.engine import loops
from baraza.engine.compute.runner import Runner
from baraza.engine.loops.dynamics.draws import draw_stable
from baraza.engine.loops.dynamics.qualitative import weighted_predictions
from baraza.engine.loops.dynamics.sampler import Sampler
from baraza.engine.loops.editing import self_limited
from support.models import digraph, random_signs, reference_digraph


@pytest.fixture(params=range(20))
def answer(request, reference):
    files = sorted((reference / "loops/answers").glob("*.json"))
    assert len(files) == 20
    return json.loads(files[request.param].read_text())


def square(table, column):
    return table[column].to_numpy().reshape(2 * [table["press"].nunique()]).T


def test_the_peers_answers(answer):
    model = reference_digraph(answer)
    found, exact = loops.predict(model, 20_000), loops.stability(model)
    assert {"qmm", "qpress_simulation"} & answer.keys()
    if qmm := answer.get("qmm"):
        for column in ("net_feedback", "absolute_feedback", "hurwitz_net", "hurwitz_absolute"):
            assert exact.levels[column].tolist() == qmm[column], column
        assert square(found.table, "adjoint").tolist() == qmm["adjoint"]
        assert square(found.table, "terms").tolist() == qmm["absolute_feedback_matrix"]
        np.testing.assert_allclose(
            square(found.table, "weight"), np.array(qmm["weighted_predictions"], float), atol=1e-6
        )
        for column in ("weighted_feedback", "hurwitz_weighted"):
            np.testing.assert_allclose(exact.levels[column], np.array(qmm[column], float), atol=1e-6)
        assert exact.singular == (qmm["net_feedback"][-1] == 0) == any("singular" in str(x) for x in found.notes)
    if qpress := answer.get("qpress_simulation"):
        assert found.draws.share_stable == pytest.approx(qpress["share_stable"], abs=0.02)
        np.testing.assert_allclose(square(found.table, "share_up"), qpress["share_positive"], atol=0.02)
        np.testing.assert_allclose(square(found.table, "share_down"), qpress["share_negative"], atol=0.02)


@pytest.mark.parametrize("seed", range(25))
def test_no_exact_result_depends_on_the_order(seed):
    signs = random_signs(seed, 2 + seed % 8)
    order = np.random.default_rng(seed).permutation(len(signs))
    one, other = digraph(signs), digraph(signs[np.ix_(order, order)], [f"v{k}" for k in order])
    assert loops.stability(one).levels.equals(loops.stability(other).levels)
    tables = [weighted_predictions(each)[0].set_index(["press", "response"]).sort_index() for each in (one, other)]
    assert tables[0].equals(tables[1])


@pytest.mark.parametrize("seed", range(8))
def test_terms_are_counted_as_by_listing_them(seed):
    signs = random_signs(seed, 6, 0.6)
    terms = square(weighted_predictions(digraph(signs))[0], "terms")
    for response, press in np.ndindex(6, 6):
        minor = np.delete(np.delete(signs, press, 0), response, 1)
        assert terms[response, press] == sum(minor[range(5), order].all() for order in permutations(range(5)))


@pytest.mark.parametrize(("size", "density"), [(1, 1), (2, 1), (3, 1), (4, 0.7), (10, 0.3), (32, 0.06), (64, 0.025)])
def test_the_quick_stability_test_agrees_with_eigenvalues(size, density):
    signs = random_signs(size, size, density)
    np.fill_diagonal(signs, -1)
    sampler = Sampler(digraph(signs))
    strengths = sampler.strengths(np.random.default_rng(0), 405)  # the last group of draws is not full
    stable = np.linalg.eigvals(sampler.matrices(strengths)).real.max(axis=1) < 0
    assert stable.any()
    assert (sampler.stable(strengths) == stable).all()
    drawn = draw_stable(digraph(signs), 20)
    np.testing.assert_allclose(
        drawn.responses, -np.linalg.inv(Sampler(drawn.digraph).matrices(drawn.strengths)), rtol=1e-2, atol=1e-4
    )


@pytest.mark.parametrize("seed", range(4))
def test_the_search_keeps_the_stable_ones_of_numpys_own_draws(seed):
    """A slow, obvious search, on links of every kind. What a stored seed gives rests on this order of the numbers."""
    np.fill_diagonal(signs := random_signs(seed, 6, 0.5), -1)
    plain, chance = digraph(signs), np.random.default_rng(seed)
    kinds = [{}, {"sign": None}, {"uncertain": True}, {"strength": 0.4}]
    model = plain.replace(links=[x.replace(**chance.choice(kinds)) if x.cause != x.effect else x for x in plain.links])
    sampler = Sampler(model)
    kept, stable, attempts = sampler.until_stable([seed, 1], 50, 10_000)
    lines = list(dict.fromkeys(frozenset((x.cause, x.effect)) for x in model.links if x.uncertain))
    count, expected = len(model.links), []
    for lucks in np.random.default_rng([seed, 1]).random((attempts, count + len(lines) + bool(lines))):
        strengths = []
        for link, luck in zip(model.links, lucks, strict=False):
            size = luck if link.sign else abs(2 * luck - 1)
            size = 0.2 + 0.4 * size if link.weight else size
            gone = link.uncertain and lucks[count + 1 + lines.index({link.cause, link.effect})] >= lucks[count]
            strengths.append(0 if gone else size * (link.sign or np.sign(luck - 0.5)))
        if np.linalg.eigvals(sampler.matrices(np.array([strengths]))).real.max() < 0:
            expected.append(strengths)
    assert stable == len(expected) >= 50
    np.testing.assert_allclose(kept, expected[:50], rtol=1e-12)


@pytest.mark.parametrize("count", [1, 251, 1003])
def test_the_draws_are_as_many_as_asked_and_the_same_on_any_workers(count):
    one, three = (draw_stable(loops.choapa(), count, 5, Runner(workers)) for workers in (1, 3))
    assert len(np.unique(one.strengths, axis=0)) == count
    assert np.array_equal(one.strengths, three.strengths)
    assert one.share_stable == three.share_stable


def test_georges_bank_is_singular_and_every_analysis_ends(reference):
    model = loops.read_digraph(reference / "loops/files/GBmerged_noterminalloops_remove2habPPlinks.mmp")
    assert loops.stability(model).singular
    assert "never settle" in str(loops.predict(model).draws.refusal)
    limited = self_limited(model)
    assert loops.predict(limited, 1000).table["share_up"].notna().all()
    assert len(loops.diagnose(limited).changes)
    assert "terms to count" in str(loops.stability(limited).notes[-1])
    unknown = limited.replace(links=[x.replace(sign=None) if x.cause == x.effect else x for x in limited.links])
    assert loops.states(unknown).sampled
