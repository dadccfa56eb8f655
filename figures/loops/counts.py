"""How many people gave a link each sign, in words."""

from baraza.engine.loops.counts import SignCount
from baraza.language import _, ngettext


def _opening(sign: int | None, people: int, maps: int) -> str:
    """English has one form for these, and other languages have two."""
    if sign == 1:
        return ngettext("{count} of {maps} say more", "{count} of {maps} say more", people, maps=maps)
    if sign == -1:
        return ngettext("{count} of {maps} say less", "{count} of {maps} say less", people, maps=maps)
    return ngettext("{count} of {maps} do not know", "{count} of {maps} do not know", people, maps=maps)


def _following(sign: int | None, people: int) -> str:
    if sign == -1:
        return ngettext("{count} says less", "{count} say less", people)
    return ngettext("{count} does not know", "{count} do not know", people)


def count_words(count: SignCount) -> str:
    """Such as “3 of 5 say more, 1 says less, and 1 does not know”."""
    (first_sign, first_people), *others = count.by_sign.items() or [(None, 0)]
    first = _opening(first_sign, first_people, count.maps)
    following = [_following(sign, people) for sign, people in others]
    if not following:
        return first
    return _("{first}, and {last}", first=", ".join([first, *following[:-1]]), last=following[-1])
