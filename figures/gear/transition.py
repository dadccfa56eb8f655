"""A fair transition in words, and its trade-off of jobs against fish and earnings."""

import plotly.graph_objects as go

from baraza.engine.gear.studies.transition import Limits, Transition
from baraza.figures.charts import DOWN, axis, chart, rule, series_style
from baraza.figures.gear.results import change_axis
from baraza.figures.gear.words import moves
from baraza.language import Namer, _, number, worded

ROOM = 0.05  # beside the ends of the axis, as a share of its length


def sentences(transition: Transition, name: Namer) -> list[str]:
    """Word the best plan that the search found, and what kept it from finding more work. The headline is first."""
    best = transition.best
    if best:
        headline = _(
            "{count} of the {total} fishers can keep working within these limits.",
            count=number(best.working),
            total=number(transition.leavers),
        )
        lines = [headline]
        if best.working:
            lines.append(moves(best.scenario.moved, name, 20))
        lines.append(
            _("The limits hold in {count} of {total} assumptions.", count=best.settings_met, total=transition.settings)
        )
    else:
        lines = [_("No plan was found that keeps these limits.")]
    if transition.blocked_by:
        lines.append(worded(transition.blocked_by, name))
    if best:
        lines += map(worded, best.warnings())
    else:
        lines.append(_("Loosen a limit, and search again."))
    return lines


def trade_off(transition: Transition, limits: Limits) -> go.Figure:
    """Draw the worst change in a stock and in a gear's earnings, against the number of fishers who keep working.

    Hollow points are beyond the room's limits.
    """
    plans = transition.curve
    worst_changes = {
        _("The stock that does worst"): [plan.worst_stock for plan in plans],
        _("The gear that does worst"): [plan.worst_earnings for plan in plans],
    }
    traces = []
    for index, (label, changes) in enumerate(worst_changes.items()):
        style = series_style(index)
        filled = style["marker"]["symbol"]
        marker = {
            "symbol": [filled if plan.within else f"{filled}-open" for plan in plans],
            "size": 16 - 3 * index,
            "line": {"width": 2, "color": style["marker"]["color"]},
        }
        traces.append(
            {
                "type": "scatter",
                "mode": "lines+markers",
                "x": [plan.working for plan in plans],
                "y": changes,
                "name": label,
                "line": style["line"],
                "marker": style["marker"] | marker,
                "unselected": {"marker": {"opacity": 1}},
                "hoverinfo": "x+y",
            }
        )
    shapes = [rule(y=-fall, colour=DOWN, dash="dash") for fall in (limits.stock_fall, limits.earnings_fall)]
    yaxis = change_axis(_("Change"), rangemode="tozero")
    xaxis = axis(_("Fishers who keep working"), range=[-ROOM * transition.leavers, (1 + ROOM) * transition.leavers])
    return chart(traces, 360, xaxis, yaxis, shapes=shapes, showlegend=True)
