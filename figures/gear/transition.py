"""A fair transition in words, and its trade-off of jobs against fish and earnings."""

import plotly.graph_objects as go

from baraza.engine.gear.studies.transition import Limits, Transition
from baraza.figures.charts import DOWN, axis, chart, rule, series_style
from baraza.figures.gear.results import change_axis
from baraza.figures.gear.words import moves
from baraza.language import Namer, _, number, worded


def sentences(found: Transition, name: Namer) -> list[str]:
    if not (best := found.best):
        lines = [_("No plan was found that keeps these limits.")]
    else:
        lines = [
            _(
                "{count} of the {total} fishers can keep working within these limits.",
                count=number(best.working),
                total=number(found.leavers),
            ),
            *([moves(best.scenario.moved, name, 20)] if best.working else []),
            _("The limits hold in {count} of {total} assumptions.", count=best.settings_met, total=found.settings),
        ]
    return lines + ([worded(found.blocked_by, name)] if found.blocked_by else [])


def trade_off(found: Transition, limits: Limits) -> go.Figure:
    """Hollow points are beyond the room's limits."""
    lines = {
        _("The stock that does worst"): [plan.worst_stock for plan in found.curve],
        _("The gear that does worst"): [plan.worst_earnings for plan in found.curve],
    }
    traces = []
    for k, (label, values) in enumerate(lines.items()):
        style = series_style(k)
        symbols = [style["marker"]["symbol"] + ("" if plan.within else "-open") for plan in found.curve]
        traces.append(
            {
                "type": "scatter",
                "mode": "lines+markers",
                "x": [plan.working for plan in found.curve],
                "y": values,
                "name": label,
                "line": style["line"],
                "marker": style["marker"]
                | {"symbol": symbols, "size": 16 - 3 * k, "line": {"width": 2, "color": style["marker"]["color"]}},
                "unselected": {"marker": {"opacity": 1}},
                "hoverinfo": "x+y",
            }
        )
    shapes = [rule(y=-fall, colour=DOWN, dash="dash") for fall in (limits.stock_fall, limits.earnings_fall)]
    yaxis = change_axis(_("Change"), rangemode="tozero")
    return chart(traces, 360, axis(_("Fishers who keep working")), yaxis, shapes=shapes, showlegend=True)
