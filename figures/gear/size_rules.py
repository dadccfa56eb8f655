"""How a gap, a mesh and a minimum size are worded. `RULES` in `rules.py` lists them with the other rules."""

from baraza.engine.gear import FoodWeb, Scenario
from baraza.figures.gear.lengths import as_set
from baraza.language import _, namer, percent


def gap_names(web: FoodWeb, scenario: Scenario) -> list[str]:
    name = namer(web)
    return [_("{gear}: gap of {length}", gear=name(gear), length=as_set(cm)) for gear, cm in scenario.gaps.items()]


def mesh_names(web: FoodWeb, scenario: Scenario) -> list[str]:
    name = namer(web)
    return [_("{gear}: mesh of {length}", gear=name(gear), length=as_set(cm)) for gear, cm in scenario.meshes.items()]


def lost_rules(web: FoodWeb, before: Scenario, after: Scenario) -> list[str]:
    """Name the gaps and meshes that a plan had before, and no longer has."""
    gaps = {gear: cm for gear, cm in before.gaps.items() if gear not in after.gaps}
    meshes = {gear: cm for gear, cm in before.meshes.items() if gear not in after.meshes}
    lost = Scenario(gaps=gaps, meshes=meshes)
    return gap_names(web, lost) + mesh_names(web, lost)


def minimum_names(web: FoodWeb, scenario: Scenario) -> list[str]:
    """Return each minimum size in a few words, for a proposal's name."""
    names = []
    for stock, cm in scenario.minimums.items():
        names.append(_("{stock}: none under {length}", stock=namer(web)(stock), length=as_set(cm)))
    return names


def gap_sentences(web: FoodWeb, scenario: Scenario) -> list[str]:
    sentences = []
    for gear, cm in scenario.gaps.items():
        facts = {"gear": namer(web)(gear), "length": as_set(cm)}
        sentences.append(_("{gear}: every trap has an escape gap of {length}.", **facts))
    return sentences


def mesh_sentences(web: FoodWeb, scenario: Scenario) -> list[str]:
    sentences = []
    for gear in web.gears:
        if gear.name in scenario.meshes and gear.mesh_cm:
            lengths = {"length": as_set(scenario.meshes[gear.name]), "today": as_set(gear.mesh_cm)}
            name = namer(web)(gear.name)
            sentences.append(_("{gear}: the stretched mesh is {length}, in place of {today}.", gear=name, **lengths))
    return sentences


def minimum_sentences(web: FoodWeb, scenario: Scenario) -> list[str]:
    sentences = []
    for stock, cm in scenario.minimums.items():
        facts = {"stock": namer(web)(stock), "length": as_set(cm)}
        sentences.append(_("{stock}: any that is shorter than {length} is put back.", **facts))
    return sentences


def ignoring_name(share: float) -> list[str]:
    return [_("{share} ignore it", share=percent(share))] if share else []


def ignoring_sentences(share: float) -> list[str]:
    return [_("{share} of the fishers ignore this.", share=percent(share))] if share else []
