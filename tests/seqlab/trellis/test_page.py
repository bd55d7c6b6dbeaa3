import pytest
from all_paths import in_logs
from browser import chromium, watched_page
from trellises import LATTICE, altered, displayed

from seqlab_solutions.forward_backward import backward_table
from seqlab_solutions.viterbi import viterbi_table


@pytest.fixture(scope="module")
def browser():
    with chromium() as launched:
        yield launched


@pytest.fixture
def page(browser):
    with watched_page(browser) as opened:
        yield opened


def show(page, *arguments, **named):
    page.set_content(displayed(*arguments, **named)["text/html"])


def press(page, *keys):
    """The heading of the working after these keys."""
    for key in keys:
        page.keyboard.press(key)
    return page.locator(".heading").inner_text()


def test_the_keyboard_alone_walks_the_table_and_the_way_back(page):
    show(page, viterbi_table)
    assert press(page, "Tab", "ArrowLeft", "ArrowUp") == "NOUN at “dog” [0, 0]"
    assert page.locator(".value:visible").all_text_contents() == ["0.4", "0.02"]

    assert press(page, "ArrowRight", "ArrowRight", "ArrowDown") == "VERB at “help” [2, 1]"
    winner = page.locator(".winner td").all_inner_texts()
    assert winner == ["NOUN", "0.024", "0.5", "0.5", "0.006"]

    assert press(page, "ArrowRight") == "At the stop"
    assert press(page, "ArrowRight") == "The way back: VERB at “help” [2, 1]"
    assert page.locator("td").all_inner_texts() == ["?", "?", "VERB"]
    press(page, "End", "ArrowRight")
    assert page.locator("td").all_inner_texts() == ["NOUN", "NOUN", "VERB"]
    assert page.locator(".on-path").count() == 4
    assert press(page, "Home") == "VERB at “dog” [0, 1]"
    assert press(page, "Tab", "Tab", "Enter") == "VERB at “walks” [1, 1]"


def test_the_backward_table_fills_towards_the_left(page):
    show(page, backward_table, "backward_table", lattice=in_logs(LATTICE))
    assert press(page, "Tab") == "NOUN at “help” [2, 0]"
    assert press(page, "ArrowLeft") == "NOUN at “walks” [1, 0]"
    assert press(page, "End") == "Back at the start"


def test_a_wrong_table_opens_at_its_first_fault(page):
    show(page, altered(0, (1, 1), 0.5))
    assert press(page) == "VERB at “walks” [1, 1]"
    assert page.locator(".fault .value").all_text_contents() == ["0.5"]
    page.locator("[data-key='2-0'] .box").click()
    assert press(page) == "NOUN at “help” [2, 0]"
    page.get_by_text("First fault").click()
    assert "your table holds 0.5" in page.locator(".conclusion").inner_text()


def test_two_steppers_on_a_page_keep_their_own_places(page):
    page.set_content(displayed(viterbi_table)["text/html"] * 2)
    page.locator(".next").last.click()
    headings = page.locator(".heading").all_inner_texts()
    assert headings == ["NOUN at “dog” [0, 0]", "NOUN at “walks” [1, 0]"]


def test_words_and_tags_stay_text(page):
    words, tags = ["</script><i>", "'\"&amp;$x$", "λ\x00\ud800"], ["<b>", "]]><u>"]
    show(page, altered(0, (0, 0), 1), words=words, tags=tags)
    assert page.locator(".word").all_text_contents() == [*words[:2], "λ\ufffd\ufffd"]
    assert press(page, "Tab") == "<b> at “</script><i>” [0, 0]"
    press(page, "End")
    assert page.locator("th").all_inner_texts()[:2] == words[:2]
    assert page.locator("b, i, u").count() == 0


def test_text_takes_the_colour_of_the_page(page):
    show(page, viterbi_table)
    page.add_style_tag(content="body { background: black; color: rgb(250, 250, 250) }")
    fill = page.locator(".value").first.evaluate("text => getComputedStyle(text).fill")
    assert fill == "rgb(250, 250, 250)"


def test_without_scripts_there_is_a_still_picture_and_the_finding(browser):
    with watched_page(browser, java_script_enabled=False) as page:
        show(page, altered(0, (1, 1), 0.5))
        assert page.locator("img").evaluate("image => image.naturalWidth") > 400
        assert "VERB at “walks”" in page.locator("body").inner_text()
        assert page.locator("button").count() == 0
