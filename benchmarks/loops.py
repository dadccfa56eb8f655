"""Loop analysis against qmm-core, in an environment of its own, and the states against NumPy's eigenvalues."""

import json
from itertools import product

import numpy as np
from timing import fastest, finish, peak_megabytes, peer, reference, report, run

from baraza.engine import loops
from baraza.engine.compute.runner import Runner
from baraza.engine.loops.dynamics import routh
from baraza.engine.loops.dynamics.draws import draw_stable
from baraza.engine.loops.dynamics.qualitative import assumed, weighted_predictions
from baraza.engine.loops.dynamics.sampler import Sampler
from support.models import digraph, food_chains, random_signs

QMM = """
import time, qmm
times = []
for _ in range(4):
    graph = qmm.list_to_digraph({matrix})  # a new one each time, since qmm caches by graph
    start = time.perf_counter()
    qmm.{call}
    times.append(time.perf_counter() - start)
print(min(times[1:]))
"""


def qmm_seconds(matrix, call):
    return float(run(peer("qmm-core==0.4.17"), QMM.format(matrix=matrix, call=call)))


def shares(matrix):
    responses = draw_stable(digraph(matrix), 10_000, runner=Runner(1)).responses
    return (responses > 0).mean(axis=0), (responses < 0).mean(axis=0)


def side_by_side(model):
    """Routh's test on many draws side by side, and each inverse in the parts' own order."""
    sampler, kept = Sampler(assumed(model)[0]), []
    links = (sampler.effects, sampler.causes)
    for piece in range(4):
        generator, stable = np.random.default_rng([0, piece]), []
        while len(stable) < 250:
            drawn = sampler.strengths(generator, 256)
            stable += list(drawn[routh.are_stable(drawn.T.copy(), *links, sampler.size)])
        kept += stable[:250]
    routh.responses(
        np.array(kept), *links, np.arange(sampler.size), np.empty((1000, sampler.size, sampler.size), np.float32)
    )


if __name__ == "__main__":
    island = json.loads((reference() / "loops/answers/macquarie_island.json").read_text())["matrix"]
    [ours] = fastest(lambda: shares(island))
    theirs = qmm_seconds(island, "numerical_simulations(graph, n_sim=10000)")
    report("Macquarie Island, 10,000 stable draws on one core, times faster than qmm", theirs / ours, at_least=10)

    dense = random_signs(0, 12, 0.8)
    np.fill_diagonal(dense, -1)
    [ours] = fastest(lambda: weighted_predictions(digraph(dense)))
    theirs = qmm_seconds(dense.tolist(), "weighted_predictions_matrix(graph)")
    report("Weighted predictions of a dense 12-variable model, times faster than qmm", theirs / ours, at_least=10)

    mouth = loops.choapa()
    matrices = mouth.signs + np.array(list(product((-1.0, 0, 1), repeat=10)))[:, None] * np.eye(10)
    ours, plain = fastest(lambda: loops.states(mouth), lambda: np.linalg.eigvals(matrices), repeats=3)
    report("The river mouth's 59,049 states, times faster than batched eigenvalues", plain / ours, at_least=50)

    chains = food_chains(64)
    ours, plain = fastest(lambda: draw_stable(chains, runner=Runner(1)), lambda: side_by_side(chains), repeats=15)
    report("1,000 draws of 64 parts on one core, over the kernels for small models", ours / plain)
    code = "from baraza.engine import loops; from support.models import drawn_by_people as drawn; "
    code += "assert not loops.predict(drawn(0, 200)).draws.refusal"
    report("A prediction for 200 parts, MB of the whole process", peak_megabytes(code), at_most=700)
    finish()
