from baraza.engine.loops import choapa
from baraza.engine.loops.editing import with_link
from baraza.engine.loops.examples import ZONES, printed_table
from baraza.engine.loops.studies.findings import findings
from baraza.engine.loops.studies.state_space import measure_states


def passing(**redrawn):
    states = {zone: measure_states(redrawn.get(zone, choapa(zone)).structure, 0) for zone in ZONES}
    found = findings(states, {zone: printed_table(zone) for zone in ZONES})
    return [(str(x.printed), str(x.ours), x.agrees) for x in found if "with no measure" in x.topic.template]


def test_the_comparison_follows_the_drawing():
    assert passing() == [("218", "218", True), ("404", "162", False), ("42", "53", False)]
    assert passing(**{"river-mouth": with_link(choapa(), "Waf", "Bio", -1)})[0][2] is False
