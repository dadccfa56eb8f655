"""A sharp fall, a share that nobody chose, and the ceiling: in the engine, in words and on paper."""

import re
from html import unescape

import pytest

from baraza.engine import lakes
from baraza.engine.errors import NoAnswerError
from baraza.engine.lakes import Scenario
from baraza.engine.lakes.count_matrix import tally_of
from baraza.engine.lakes.scenario import QuotaRules
from baraza.engine.lakes.studies import own_lakes
from baraza.engine.lakes.studies.precaution import Fall, sharp_fall
from baraza.engine.lakes.studies.quota import following_suggestion, futures_of, request
from baraza.figures.lakes import quota
from baraza.figures.lakes.counted import beside_html
from baraza.figures.lakes.request_page import request_html
from baraza.figures.lakes.summary import summarise
from baraza.tools.lakes import TOOL
from support.aged_stocks import one_lake
from support.nine_lakes import counted_in, nine_lakes

QUOTA = Scenario(question="quota")
ABOVE_CEILING = QUOTA.replace(share=0.2, rules=QuotaRules(ceiling=0.15))
THE_FALL = "The adults fell sharply, from 1,975 in 2026 to 593 in 2027. Count again"


def pinned(place, scenario):
    scenario = following_suggestion(place, scenario)
    return [f"{line.strong} {line.rest}".strip() for line in quota.lines(place, scenario, request(place, scenario))]


def paper(place, scenario):
    """The printed page's paragraphs and cells, from its title on."""
    scenario = following_suggestion(place, scenario)
    body = request_html(place, scenario, request(place, scenario), "Boa Vista").partition("<body>")[2]
    return [unescape(text) for text in re.split(r"<[^>]+>", body) if text]


@pytest.mark.parametrize(
    ("counts", "fall"),
    [
        ([100, 200, 99], Fall(2011, 200, 2012, 99)),
        ([200, 200, None, 99], Fall(2011, 200, 2013, 99)),
        ([200, 160, 139], Fall(2010, 200, 2012, 139)),
        ([200, 20, 0, 0], Fall(2010, 200, 2013, 0)),
        ([200, 99], Fall(2010, 200, 2011, 99)),
        ([200, 160, 140], None),
        ([200, 100, 110], None),
        ([200, 100, 100], None),
        ([0, 0, 0], None),
        ([200], None),
    ],
)
def test_a_fall_is_sharp_under_half_of_the_last_or_under_70_percent_of_the_highest_and_falling(counts, fall):
    assert sharp_fall(tally_of(one_lake(counts, [0] * (len(counts) - 1))).stock) == fall


@pytest.mark.parametrize("sheet", ["seca2027", "colapso2027"])
def test_nothing_is_suggested_after_a_sharp_fall(sheet):
    assert futures_of(nine_lakes(sheet), QUOTA).suggested is None


def test_a_fall_that_the_catches_explain_stops_the_suggestion_too():
    assert futures_of(one_lake([500, 500, 240], [50, 330]), QUOTA).suggested is None


def test_baraza_proposes_no_share_to_a_meeting_after_a_sharp_fall():
    with pytest.raises(NoAnswerError, match="fell sharply"):
        TOOL.advise(nine_lakes("seca2027"), QUOTA, [])


def test_the_fall_is_the_headline():
    assert pinned(nine_lakes("seca2027"), QUOTA) == [
        "The adults fell by 70%: from 1,975 in 2026 to 593 in 2027. Count again.",
        "No quota is suggested.",
    ]


def test_the_fall_stays_the_headline_when_people_choose_a_share():
    assert pinned(nine_lakes("seca2027"), QUOTA.replace(share=0.2))[0].startswith("The adults fell by 70%")


def test_the_fall_comes_first_beside_a_plan():
    place = nine_lakes("seca2027")
    assert "fell sharply" in str(own_lakes.caveats(place, TOOL.opening(place))[0])


def test_the_fall_comes_first_on_the_wall():
    brief = TOOL.brief(nine_lakes("seca2027"), QUOTA.replace(share=0.2), TOOL.evaluate)
    assert brief.when == "⚠ The adults fell by 70%. Count again."
    assert brief.lines[0].strong == "The adults fell by 70%:"
    assert brief.caveats[0].startswith(THE_FALL)


def test_the_fall_comes_first_in_what_a_meeting_signs():
    signed = summarise(nine_lakes("seca2027"), QUOTA.replace(share=0.2), TOOL.evaluate).choices
    assert THE_FALL in signed[0]


def test_the_paper_begins_with_the_fall_and_requests_nothing():
    title, first, *rest = paper(nine_lakes("seca2027"), QUOTA)
    assert title == "No quota request for 2027: Boa Vista"
    assert THE_FALL in first
    assert not re.search(r"★|Request \d|For the community", " ".join(rest))


def test_the_paper_says_that_baraza_suggested_none_if_people_still_choose():
    _title, first, *rest = paper(nine_lakes("seca2027"), QUOTA.replace(share=0.2))
    assert THE_FALL in first
    assert "Baraza suggested no quota, because of this fall" in first
    assert "Request 118 fish (20%)." in rest


def test_the_command_notes_the_fall_before_anything_else(printed, tmp_path):
    (tmp_path / "counts.csv").write_text("lake,year,adults,remark\nA,2024,500,dry\nA,2025,520,wet\nA,2026,150,dry\n")
    notes = printed("lakes", "quota", tmp_path / "counts.csv")[1]
    assert notes.startswith("Note: The adults fell sharply, from 520 in 2025 to 150 in 2026.")
    assert "No share is suggested." in notes


def test_a_model_that_doubts_the_last_count_says_so():
    futures = futures_of(nine_lakes("seca2027"), QUOTA)
    doubt = next(caveat for caveat in futures.caveats if "modelled" in caveat.facts)
    assert doubt.facts["counted"] == 593
    assert doubt.facts["modelled"] == pytest.approx(futures.option(0.0).adults[1, 0], rel=0.1)


@pytest.mark.parametrize(("later", "ceiling", "share"), [(["colapso2027"], 0.3, 0.0), ([], 0.15, 0.15)])
def test_a_share_that_nobody_chose_follows_the_suggestion(later, ceiling, share):
    opened = following_suggestion(nine_lakes(), QUOTA).replace(rules=QuotaRules(ceiling=ceiling))
    assert opened.share > 0.15
    assert following_suggestion(nine_lakes(*later), opened).share == share


def test_a_share_that_nobody_chose_follows_new_counts():
    opened = following_suggestion(counted_in("contagem"), QUOTA)
    suggested = futures_of(nine_lakes("falta2027"), QUOTA).suggested
    assert opened.share != suggested
    assert following_suggestion(nine_lakes("falta2027"), opened).share == suggested


def test_a_chosen_share_stays():
    assert following_suggestion(nine_lakes("colapso2027"), QUOTA.replace(share=0.2)).share == 0.2


def test_a_meetings_today_stays_the_usual_share():
    today = following_suggestion(nine_lakes(), QUOTA).today()
    assert request(nine_lakes(), today).option.share == 0.12


def test_a_share_above_the_ceiling_is_flagged_first():
    assert pinned(nine_lakes(), ABOVE_CEILING)[0] == (
        "Above the legal ceiling of 296 fish: 395 fish (20%) cannot be requested"
    )


def test_a_share_above_the_ceiling_is_not_printed_as_a_request():
    title, first, *rest = paper(nine_lakes(), ABOVE_CEILING)
    assert title == "No quota request for 2027: Boa Vista"
    assert "395 fish is above the legal ceiling of 296" in first
    assert not re.search(r"395|Fish requested|For the community", " ".join(rest))


def test_a_meeting_signs_no_request_above_the_ceiling():
    assert summarise(nine_lakes(), ABOVE_CEILING, TOOL.evaluate).choices == [
        "⚠ 395 fish is above the legal ceiling of 296, and cannot be requested."
    ]


def test_the_request_names_the_place_and_the_years():
    texts = paper(nine_lakes(), QUOTA)
    assert texts[0] == "Quota request for 2027: Boa Vista"
    assert {"Adults (2026)", "Last catch (2026)", "Fish requested (2027)"} <= set(texts)


@pytest.mark.parametrize("later", [[], ["seca2027"], ["falta2027"]])
def test_the_request_says_nothing_of_screens(later):
    assert not re.search(r"Analyse|Set up|Why\?|Waypoints|\b[Tt]ap\b", " ".join(paper(nine_lakes(*later), QUOTA)))


@pytest.mark.parametrize(("flags", "name"), [([], "________"), (["--place", "Boa Vista"], "Boa Vista")])
def test_the_commands_page_is_not_named_after_a_file(printed, tmp_path, flags, name):
    (tmp_path / "export.csv").write_text("lake,year,adults,catch\nA,2024,500,50\nA,2025,520,50\nA,2026,530,50\n")
    printed("lakes", "quota", tmp_path / "export.csv", "--page", tmp_path / "page.html", *flags)
    assert f"<h1>Quota request for 2027: {name}" in (tmp_path / "page.html").read_text()


def test_the_six_rising_lakes_go_on_rising():
    place = counted_in("contagem")
    guarded = own_lakes.beside_counts(place, TOOL.opening(place)).query("protected")
    assert (guarded["modelled"] > guarded["counted"]).all()


def test_lakes_whose_rise_the_model_turns_round_are_named():
    place = counted_in("contagem")
    scenario = lakes.as_community(Scenario(outlook=lakes.Outlook(counting_error=0.4)), place)
    guarded = own_lakes.beside_counts(place, scenario).query("protected")
    falling = guarded.loc[guarded["modelled"].round() < guarded["counted"], "lake"]
    assert len(falling) > 0
    assert own_lakes.notes_beside_counts(place, scenario)[0].facts["lakes"] == "; ".join(falling)


def test_a_fitted_loss_of_all_fish_is_bounded_and_explained():
    place = counted_in("contagem")
    scenario = TOOL.opening(place)
    row = beside_html(own_lakes.beside_counts(place, scenario)).partition("Lago Açaí")[2].partition("</tr>")[0]
    assert "over 90%" in row
    assert "Lago Açaí. That is no catch on record" in str(own_lakes.notes_beside_counts(place, scenario)[-1])


def test_the_plan_says_that_it_has_each_lakes_last_count():
    place = nine_lakes("falta2027")
    first_line = TOOL.brief(place, TOOL.opening(place), TOOL.evaluate).lines[0]
    assert "from 2,015 at each lake's last count" in first_line.rest


def test_the_quota_says_which_lake_its_count_lacks():
    said = quota.ceiling_sentence(QUOTA, futures_of(nine_lakes("falta2027"), QUOTA))
    assert said.endswith("which is 1,413. The count of 2027 lacks Sacado do Jiburi.")


def test_the_wall_gives_the_quota_the_count_that_it_uses():
    facts = TOOL.present(nine_lakes("falta2027"), QUOTA, TOOL.evaluate).facts
    assert facts[0][1:] == ("Adults counted in 2027", "1,413")
