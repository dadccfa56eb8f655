"""One plan's answer from two models of the same fishery, side by side."""

from collections.abc import Mapping, Sequence
from html import escape

from baraza.engine.gear.outcomes import Outcome, target_groups
from baraza.engine.gear.results.verdicts import Change
from baraza.figures import kit
from baraza.figures.gear import simple, words
from baraza.language import Namer, _, namer


def _table(heads: Sequence[str], before: Sequence[Change], after: Sequence[Change], name: Namer) -> kit.Html:
    """Give each change that both models have a row, with its middle and its range in each."""
    earlier: Mapping[str, Change] = {row["name"]: row for row in before}
    rows = []
    for row in after:
        cells = "".join(f"<td>{simple.result(each).html()}</td>" for each in (earlier[row["name"]], row))
        rows.append(f"<tr><th scope=row>{escape(name(row['name']))}</th>{cells}</tr>")
    return kit.table(heads, rows)


def side_by_side(now: Outcome, with_sizes: Outcome) -> kit.Html:
    """Tabulate the change for each gear and each landed stock, in the present model and in that with sizes."""
    name = namer(now.web)
    heads = ["", _("This model"), _("With sizes")]
    landed = target_groups(with_sizes.web)
    stocks = [row for row in with_sizes.groups if row["name"] in landed]
    gear_title = f"{words.earnings_label(with_sizes)} {words.when(with_sizes)}"
    stock_title = f"{_('Size of the stock')} {words.when(with_sizes)}"
    gear_card = kit.card(gear_title, _table(heads, now.gears, with_sizes.gears, name))
    stock_card = kit.card(stock_title, _table(heads, now.groups, stocks, name))
    return f'<div class="two both-models"><div>{gear_card}</div><div>{stock_card}</div></div>'
