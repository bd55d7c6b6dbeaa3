import inspect
import re
import statistics

import pytest
from bs4 import BeautifulSoup
from term_courses import STAGE, collect_files, record_grading, work

from seqlab.checks.verdict import Verdict, Witness
from seqlab.errors import SeqlabError
from seqlab_autograder.term.report.findings import distribution
from seqlab_autograder.term.report.page import write_report
from seqlab_autograder.term.report.similarity import find_leads

MARKUP = "<script>alert(1)</script>"


def wrong(cause="", behaviour="", call="add(1)", got="2", note=""):
    witness = Witness("1 number", call, got, "1")
    return Verdict("add", "wrong", cause, cause[:4], note, witness, behaviour)


@pytest.fixture
def graded(course):
    verdicts = [
        wrong("rare slip."),
        wrong("common slip.", call="add(123456)"),
        wrong("common slip.", call="add(7)"),
        wrong(behaviour="x", got=f"{MARKUP} by Private Name3", note=MARKUP),
        wrong(behaviour="x", call="add(100)"),
        Verdict(
            "add", "wrong", "It goes wrong only when a is 0.", "wrong when a is 0", behaviour="y"
        ),
        "not started",
        "right",
    ]
    roster = "Name,Username\n" + "".join(f"Private Name{n},login{n}\n" for n in range(10))
    files = {f"login{n}/x.ipynb": work() for n in range(8)} | {"login8/x.pdf": b"%PDF"}
    collect_files(course, files, roster=roster)
    for number, verdict in enumerate(verdicts):
        record_grading(course, f"login{number}", [verdict, "right"], code=f"# Private {MARKUP}")
    return course


def page(course, **options):
    return BeautifulSoup(write_report(course, STAGE, **options).read_bytes(), "html.parser")


def test_mistakes_are_ranked_and_each_has_its_smallest_input(graded):
    common, rare = page(graded).select("#mistakes article")
    assert (common.b.text, rare.b.text) == ("2", "1")
    assert "Common slip." in common.text
    assert common.pre.text.startswith("add(7)")


def test_answers_with_no_known_cause_are_grouped_by_behaviour(graded):
    groups = page(graded).select("#unexplained article")
    assert [re.findall(r"login\d", group.text) for group in groups] == [
        ["login3", "login4"],
        ["login5"],
    ]


def test_pass_rates_and_marks_leave_out_those_with_no_mark(graded):
    report = page(graded)
    assert [row.text.split() for row in report.select(".rates tr")] == [
        ["add", "12%"],
        ["subtract", "100%"],
    ]
    assert report.select_one(".histogram")["aria-label"].endswith("0, 0, 0, 0, 7, 0, 0, 0, 1, 0")
    attention = report.select_one("#attention").text
    assert re.findall(r"login\d", attention) == ["login8", "login9"]


def test_the_page_is_inert_and_stands_alone(graded):
    report = page(graded)
    assert MARKUP in report.text
    assert not report.select("script, link, [src], [href]")


def test_the_anonymous_form_names_nobody(graded):
    text = write_report(graded, STAGE, anonymous=True).read_text(encoding="utf-8")
    assert "Common slip." in text
    assert not re.search(r"Private|login\d", text)


def test_a_lead_shows_both_answers_but_not_in_the_anonymous_form(graded):
    code = inspect.getsource(statistics.median_grouped)
    for student in ("login0", "login7"):
        record_grading(graded, student, ["right", "right"], code=code)
    (lead,) = page(graded).select("#similar .lead")
    assert re.findall(r"login\d", lead.summary.text) == ["login0", "login7"]
    assert all("median_grouped" in answer.text for answer in lead.select("pre"))
    assert "median_grouped" not in page(graded, anonymous=True).text


def test_untouched_answers_are_no_lead(graded):
    code = inspect.getsource(statistics.median_grouped)
    for student in ("login0", "login7"):
        record_grading(graded, student, ["not started", "not started"], code=code)
    assert not page(graded).select("#similar .lead")


def test_common_answers_pasted_into_one_cell_are_no_lead():
    functions = (statistics.median_grouped, statistics.harmonic_mean)
    apart = {function.__name__: inspect.getsource(function) for function in functions}
    together = dict.fromkeys(apart, "\n".join(apart.values()))
    answers = {f"apart{n}": apart for n in range(5)} | {"one": together, "two": together}
    assert find_leads(answers, []) == []


def test_a_report_needs_grading_first(course):
    with pytest.raises(SeqlabError, match="seqlab grade"):
        write_report(course, STAGE)


def test_the_edges_of_the_distribution():
    assert distribution([-1, 0, 0.3, 2.99, 3, 4], 3) == [2, 1, 0, 0, 0, 0, 0, 0, 0, 3]


def test_a_disguised_copy_is_a_lead_but_given_and_common_code_are_not():
    # Any unrelated functions of some length will do as students' answers.
    functions = (statistics.median_grouped, statistics.harmonic_mean, statistics.linear_regression)
    own, common, given = map(inspect.getsource, functions)
    disguised = re.sub(r"\bdata\b", "numbers", own).replace("\n", "  # mine\n")
    answers = {"source": own, "copy": disguised, "given1": given, "given2": given}
    answers |= {f"common{n}": common for n in range(5)}
    leads = find_leads({student: {"f": code} for student, code in answers.items()}, [given])
    assert [lead.students for lead in leads] == [("copy", "source")]
