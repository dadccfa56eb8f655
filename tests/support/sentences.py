"""Maps as people make them on a blank page."""

from baraza.engine.loops import Digraph, Link, Variable

SIGNS = {"+": 1, "-": -1, "?": None}


def said_in_sentences(*sentences, self_effects=True):
    """From sentences such as "Nets - Fish". As in the editor, each part begins with an unknown self-effect."""
    links = []
    names = {}
    for sentence in sentences:
        cause, sign, effect = sentence.split()
        links.append(Link(cause=cause, effect=effect, sign=SIGNS[sign]))
        names.update({cause: None, effect: None})
    if self_effects:
        stated = {link.cause for link in links if link.cause == link.effect}
        links += [Link(cause=name, effect=name, sign=None) for name in names if name not in stated]
    return Digraph(name="Our drawing", variables=[Variable(name=name) for name in names], links=links)
