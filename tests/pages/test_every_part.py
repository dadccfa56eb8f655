import pytest

from support.pages import Page

FOLDS = [
    "gear-how",
    "gear-transition",
    "gear-own",
    "gear-analysts",
    "lakes-best",
    "lakes-stress",
    "lakes-own",
    "lakes-analysts",
    "loops-steady",
    "loops-own",
    "loops-analysts",
]


@pytest.mark.parametrize("fold", FOLDS)
def test_every_part_shows_on_the_example(fold):
    page = Page(fold.split("-")[0])
    assert {part: page.errors for part in page.each_part(fold) if page.errors} == {}
