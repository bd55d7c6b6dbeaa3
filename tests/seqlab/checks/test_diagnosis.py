"""The general rules, on answers that are in no catalogue."""

import textwrap
from dataclasses import replace

import pytest

from seqlab import Lab
from seqlab.checks.diagnosis import diagnose
from seqlab.checks.observation import observe
from seqlab.checks.suite import SECONDS, visible_suites
from seqlab_autograder.checks import sources
from seqlab_autograder.checks.judge import LocalStudent, judge
from seqlab_autograder.stages import load_stage

STAGE = "02_viterbi"
VITERBI = load_stage(STAGE).exercise("viterbi")


def notebook(body, before=""):
    """A notebook whose `viterbi` can spoil the right `path` and `score`."""
    head = "def viterbi(emission, transition, start, stop):\n"
    right = "path, score = right(emission, transition, start, stop)\n"
    source = f"{before}\n{head}{textwrap.indent(right + body, '    ')}\n"
    return sources.run(source, {**VITERBI.reference.__globals__, "right": VITERBI.reference})


def marked(namespace):
    return judge(STAGE, ["viterbi"], "a secret", LocalStudent(namespace))[0]


@pytest.mark.parametrize(
    ("body", "says"),
    [
        ("pass", "returns None"),
        ("print(path, score)", "It prints"),
        ("return score, path", "another order"),
        ("return reversed(path), score", "list_reverseiterator"),
        ("return path", "wrong form"),
        ("return path, np.exp(score)", "exponential"),
        ("return path, -score", "sign reversed"),
        ("return path, 100 * score", "100.0 times"),
        ("return path, score + 1", "off by 1.0"),
        ("return path, round(score, 4)", "rounded to 4"),
        ("return path, round(score, 10)", "rounded to 10"),
        ("return [float(b) for b in path], score", "floats"),
        ("return path, np.nan", "NaN"),
        ("return path[:-1], score", "last"),
        ("return path, score**1.5", "not the score of the path"),
        ("return path, scores", "`scores` is not defined"),
        ("start *= 2\nreturn path, score", "changes `start`"),
        ("return (path, score) if len(path) > 1 else ([], 7)", "only when"),
        ("return right(emission, transition, stop, start)", "`start`"),
    ],
)
def test_an_unforeseen_mistake_gets_a_true_cause(body, says):
    verdict = marked(notebook(body))
    assert verdict.status == "wrong"
    assert says in verdict.cause


def test_a_trait_that_only_comes_along_with_the_real_one_is_not_blamed():
    suite = visible_suites(STAGE)["viterbi"]
    probes = [
        replace(probe, traits=["it rains", *probe.traits]) if len(probe.arguments[0]) < 3 else probe
        for probe in suite.probes
    ]
    answer = notebook("return (path, score) if len(path) > 1 else ([], 7)")
    run = observe(answer, "viterbi", suite.calls, SECONDS)
    cause = diagnose(replace(suite, probes=probes), run).cause
    assert cause == "It goes wrong only when there is one word."


def test_a_logarithm_is_named_where_no_catalogue_lists_it():
    suite = replace(visible_suites(STAGE)["viterbi"], suspects=())
    run = observe(notebook("return path, np.log(score)"), "viterbi", suite.calls, SECONDS)
    assert "logarithm" in diagnose(suite, run).cause


def test_state_between_calls_is_named():
    verdict = marked(notebook("found.extend(path)\nreturn found, score", before="found = []"))
    assert "`found` is made once" in verdict.cause


def test_a_notebook_variable_in_place_of_an_argument_is_named():
    namespace = notebook("pass", before="ends = 0.37")
    source = "def viterbi(e, t, s, stop):\n    return right(e, t, s, s * 0 + ends)"
    verdict = marked(sources.run(source, namespace))
    assert "never uses `stop`" in verdict.cause
    assert "`ends`" in verdict.cause


def test_an_error_shows_the_own_line():
    verdict = marked(notebook("return path[99999], score"))
    assert "IndexError at this line: `return path[99999], score`" in verdict.note
    assert "past the end" in verdict.cause


def test_no_cause_is_named_for_an_answer_that_resembles_nothing():
    verdict = marked(notebook("return path[1:] + path[:1], score**1.5 + emission[0, 0]"))
    assert (verdict.status, verdict.cause) == ("wrong", "")


def test_the_smallest_input_is_small_and_can_be_pasted():
    namespace = notebook("return (path, score) if len(set(path)) < 2 else ([0] * len(path), 9.0)")
    witness = marked(namespace).witness
    assert witness.size == "2 words, 2 tags"
    assert eval(witness.code, namespace)[1] == 9.0


def test_remembering_the_visible_values_earns_nothing():
    namespace = notebook("return known.get(repr((emission, transition, start, stop)), ([0], 0.3))")
    probes = visible_suites(STAGE)["viterbi"].probes
    namespace["known"] = {repr(probe.arguments): probe.expected for probe in probes}
    assert Lab(STAGE, namespace).verdict("viterbi").passed
    assert marked(namespace).mistake == "only the visible examples"


def test_a_wrong_helper_costs_only_its_own_points():
    namespace = VITERBI.namespace(f"def follow_pointers(p, last): return [0]\n{VITERBI.source}")
    helper, whole = judge(STAGE, ["follow_pointers", "viterbi"], "", LocalStudent(namespace))
    assert (helper.passed, whole.passed) == (False, True)
    assert "correct `follow_pointers`" in whole.note
    assert "mend that first" in Lab(STAGE, namespace).verdict("viterbi").note


def test_what_an_answer_says_stays_text_in_the_card():
    card = marked(notebook("raise ValueError('<script>x</script>')")).html()
    assert "<script>" not in card
    assert "&lt;script&gt;" in card
