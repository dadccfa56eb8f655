"""Lists of links as Kumu writes them, in the editor's own words, and with sheets that nobody filled in."""

import pytest

from baraza import language
from baraza.engine import loops
from baraza.engine.errors import InputError
from baraza.engine.files import Source, as_source
from baraza.engine.files.exports import to_csv
from baraza.engine.loops.formats.link_lists import link_table
from baraza.engine.loops.formats.signs import Sign, parse_strength, read_sign
from support.models import FIXTURES

CASES = FIXTURES / "awkward" / "loops"
EDITORS_WORDS = {
    "More": Sign(1),
    "means more": Sign(1),
    "Raises": Sign(1),
    "Less": Sign(-1),
    "means less": Sign(-1),
    "Lowers": Sign(-1),
    "Eats": Sign(-1, 1),
    "Unknown": Sign(None),
    "No link": Sign(0),
}


def listing(*rows):
    return Source("links.csv", "\n".join(rows).encode())


def signs(file):
    return {f"{link.cause}>{link.effect}": link.sign for link in loops.read_digraph(file).links}


def notes(source):
    return "\n".join(map(str, source.notices))


@pytest.fixture(params=list(language.LANGUAGES))
def translated(request):
    language.use(request.param)
    yield language._
    language.use("en")


def test_two_that_eat_each_other_have_links_of_unknown_sign():
    source = as_source(CASES / "eating-each-other-refused/links.csv")
    assert signs(source) == {"Crabs>Octopus": None, "Octopus>Crabs": None, "Crabs>Clams": -1, "Clams>Crabs": 1}
    assert "“Crabs” both raises and lowers “Octopus”" in notes(source)


def test_a_predator_that_competes_with_its_prey_still_lowers_it():
    assert signs(listing("from,to,type", "A,B,eats", "A,B,competition")) == {"A>B": -1, "B>A": None}


@pytest.mark.parametrize("first", ["+", "mutualism"])
def test_a_plain_sign_that_contradicts_another_row_is_refused(first):
    with pytest.raises(InputError, match="differently"):
        signs(listing("from,to,sign", f"A,B,{first}", "A,B,-"))


def test_a_sheet_with_only_headings_is_left_out_with_a_note():
    source = as_source(CASES / "empty-sheet/maps.xlsx")
    assert len(loops.read_maps(source)) == 2
    assert "There are no rows under the header" in notes(source)


def test_a_file_with_only_headings_is_left_out_among_others():
    assert len(loops.read_maps([listing("from,to,sign"), CASES / "empty-sheet/words.csv"])) == 1


def test_nothing_but_headings_is_refused():
    with pytest.raises(InputError, match=r"links\.csv.*no rows under the header"):
        loops.read_maps(listing("from,to,sign"))


def test_more_and_less_are_signs():
    assert signs(CASES / "empty-sheet/words.csv") == {"Lluvia>Peces": 1, "Redes>Peces": -1}


def test_the_editors_words_are_signs(translated):
    assert {word: read_sign(translated(word)) for word in EDITORS_WORDS} == EDITORS_WORDS


def test_the_editors_words_are_strengths(translated):
    strengths = ["weak", "middling", "strong"]
    assert [parse_strength(translated(word)) for word in strengths] == strengths


def test_names_between_bars_each_get_the_link():
    expected = {"Nets>Fish": -1, "Nets>Turtles": -1, "Fish>Catch": 1, "Turtles>Tourism": 1}
    assert signs(CASES / "kumu-links-lost/several.csv") == expected


def test_several_causes_and_several_effects_give_every_pair():
    assert signs(listing("From,To,Type", "A | B,C|D,+")) == dict.fromkeys(["A>C", "A>D", "B>C", "B>D"], 1)


def test_a_bar_in_a_name_that_baraza_wrote_stays():
    parts = [loops.Variable(name="In|Out"), loops.Variable(name="B")]
    drawing = loops.Digraph(name="Ours", variables=parts, links=[loops.Link(cause="In|Out", effect="B", sign=1)])
    assert signs(Source("links.csv", to_csv(link_table(drawing)).encode())) == {"In|Out>B": 1}


def test_a_mutual_link_goes_both_ways():
    expected = {"Trust>Patrols": 1, "Patrols>Trust": 1, "Patrols>Poaching": -1}
    assert signs(CASES / "kumu-links-lost/mutual.csv") == expected


def test_an_undirected_link_goes_one_way_with_a_note():
    source = listing("From,To,Direction,Label", "A,B,undirected,-")
    assert signs(source) == {"A>B": -1}
    assert "A link with no direction" in notes(source)
