"""Which vulnerability settings give similar results."""

import numpy as np
import pandas as pd
import scipy

from baraza.engine.errors import NoAnswerError, listed, say
from baraza.engine.gear.outcomes import Outcome, target_groups
from baraza.engine.values import Floats


def cluster_settings(outcome: Outcome) -> Floats:
    """SciPy's linkage, complete, on the Euclidean distance between the landed groups' relative biomasses."""
    if len(outcome.settings) < 2:
        raise NoAnswerError(say("Comparing the settings needs at least two of them."))
    return scipy.cluster.hierarchy.linkage(
        outcome.biomass_change[:, np.isin(outcome.web.group_names, target_groups(outcome.web))], "complete"
    )


def cluster_table(outcome: Outcome) -> pd.DataFrame:
    """The settings that each step of the clustering joins, and how far apart they were."""
    members, rows = [[setting] for setting in outcome.settings], []
    for one, other, distance, _ in cluster_settings(outcome):
        members.append(members[int(one)] + members[int(other)])
        rows.append((listed(members[-1]), distance))
    return pd.DataFrame(rows, columns=["settings", "distance"])
