"""A rename changes only a name. A part is known by its identity, and a measure by what it fixes."""

from collections.abc import Mapping

from baraza.engine.errors import require_known
from baraza.engine.loops.model import Digraph, Measure, unused_name
from baraza.engine.values import Item


def rename_parts(digraph: Digraph, new_names: Mapping[str, str]) -> Digraph:
    """The same drawing, with these parts renamed in its links and measures too. The new name replaces a longer one."""
    require_known(new_names, digraph.names)
    names = {name: new_names.get(name, name) for name in digraph.names}
    variables = []
    for variable in digraph.variables:
        if variable.name in new_names:
            variables.append(variable.replace(name=names[variable.name], label="", first_name=variable.identity))
        else:
            variables.append(variable)
    links = [link.replace(cause=names[link.cause], effect=names[link.effect]) for link in digraph.links]
    measures = [measure.replace(fixes=under_new_names(measure.fixes, names)) for measure in digraph.measures]
    return digraph.replace(variables=variables, links=links, measures=measures)


def under_new_names(values: Mapping[str, Item], names: Mapping[str, str]) -> dict[str, Item]:
    """Return `values` with each key renamed by `names`, from old to new. A key that `names` lacks is dropped."""
    return {names[name]: value for name, value in values.items() if name in names}


def part_names(before: Digraph, after: Digraph) -> dict[str, str]:
    """What each part of `before` is called in `after`. A part that is gone has no entry.

    A part whose identity is not there is the one of the same name, as in a file that holds names alone.
    """
    by_identity = {variable.identity: variable.name for variable in after.variables}
    names = {part.name: by_identity[part.identity] for part in before.variables if part.identity in by_identity}
    unmatched = set(after.names) - set(names.values())
    for name in before.names:
        if name not in names and name in unmatched:
            names[name] = name
    return names


def measure_names(before: Digraph, after: Digraph) -> dict[str, str]:
    """What each measure of `before` is called in `after`. One whose name is gone is the one that took over its rows."""
    parts = part_names(before, after)
    fixed_before = {measure.name: under_new_names(measure.fixes, parts) for measure in before.measures}
    still_there = {measure.name for measure in after.measures}
    names = {}
    for name, fixes in fixed_before.items():
        if name in still_there:
            names[name] = name
            continue
        heirs = [each.name for each in after.measures if _took_over(each, fixes, fixed_before.get(each.name, {}))]
        if len(heirs) == 1:
            names[name] = heirs[0]
    return names


def _took_over(measure: Measure, fixes: Mapping[str, int], its_earlier_fixes: Mapping[str, int]) -> bool:
    gained = measure.fixes.items() - its_earlier_fixes.items()
    return bool(fixes) and fixes.items() <= gained


def with_names_of(digraph: Digraph, other: Digraph) -> Digraph:
    """The drawing with its parts named as in `other`, so that the two can be compared link by link."""
    names = part_names(digraph, other)
    changed = {name: new_name for name, new_name in names.items() if name != new_name}
    if not changed:
        return digraph
    taken = set(names.values()) | set(digraph.names)
    for name in digraph.names:
        if name not in names and name in names.values():  # it is gone, and another part has its name
            changed[name] = unused_name(name, taken)
            taken.add(changed[name])
    return rename_parts(digraph, changed)
