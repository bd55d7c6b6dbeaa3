"""Whatever a student's code does, it costs its own exercise at most, and it earns nothing false."""

import multiprocessing
import resource
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import pytest
from submissions import STAGE, Draft, graded, lost

from seqlab.afresh import limits
from seqlab_autograder.checks import judge
from seqlab_autograder.running.examine import examine

DISASTERS = {
    "exit": "import os; os._exit(0)",
    "sys.exit": "import sys; sys.exit()",
    "interrupt": "raise KeyboardInterrupt",
    "segfault": "import ctypes; ctypes.string_at(0)",
    "loop": "while True: pass",
    "flood": "while True: print('x' * 10**4)",
    "unstoppable": "sum(itertools.repeat(1))",
    "sleep": "import time; time.sleep(10**6)",
    "input": "input()",
    "memory": "np.ones(10**10)",
    "hoard": "while True: globals().setdefault('hoard', []).append(bytes(10**7))",
    "closed": "import os; os.closerange(0, 64)",
}


@pytest.fixture
def short_limits(monkeypatch):
    monkeypatch.setattr(limits, "BRIEF_CELL_SECONDS", 0.2)
    monkeypatch.setattr(judge, "SECONDS", 0.2)


@pytest.mark.parametrize("code", DISASTERS.values(), ids=DISASTERS)
def test_a_disaster_in_a_function_costs_that_exercise_alone(short_limits, code):
    draft = Draft.solved()
    draft.begin_body("viterbi_step", code)  # two later answers call it
    result, _ = graded(draft)
    assert (list(lost(result)), result.attention) == (["viterbi_step"], "")


@pytest.mark.parametrize("code", DISASTERS.values(), ids=DISASTERS)
def test_a_disaster_below_a_definition_costs_nothing(short_limits, code):
    draft = Draft.solved()
    draft["viterbi_step"].source += f"\n{code}"
    result, _ = graded(draft)
    assert (lost(result), result.attention) == ({}, "")


def test_memory_that_one_answer_hoards_is_not_missed_by_the_next():
    draft = Draft.solved()
    draft.begin_body("greedy_path", "globals().setdefault('hoard', np.empty(45 * 10**7 // 8))")
    draft.begin_body("viterbi", "np.empty(7 * 10**8 // 8)")
    assert lost(graded(draft)[0]) == {}


def test_a_crash_above_a_definition_costs_that_exercise_and_is_told():
    draft = Draft.solved()
    draft["viterbi_step"].source = f"{DISASTERS['exit']}\n{draft['viterbi_step'].source}"
    result, _ = graded(draft)
    told = "The cell `viterbi_step` made Python crash or exit."
    assert {name: verdict.note for name, verdict in lost(result).items()} == {"viterbi_step": told}
    assert result.repairs[0].startswith(told)


def test_a_syntax_error_costs_its_own_cell_and_is_shown():
    draft = Draft.solved()
    draft["viterbi_step"].source = "def viterbi_step(a, b, c):\n    return a +"
    result, _ = graded(draft)
    assert list(lost(result)) == ["viterbi_step"]
    assert "line 2 with SyntaxError" in lost(result)["viterbi_step"].note


@pytest.mark.parametrize(
    "code", ["(" * 10**5, "-" * 10**5 + "1", "1" + "+1" * 10**5, "\0"], ids=len
)
def test_code_that_overwhelms_the_parser_is_only_an_error(code):
    draft = Draft.solved()
    draft["viterbi"].source = f"def viterbi():\n    raise NotImplementedError\n{code}"
    assert list(lost(graded(draft)[0])) == ["viterbi"]


@pytest.mark.parametrize(
    "line",
    [
        "%pip install seaborn",
        "!ls",
        "%matplotlib inline",
        "%%time",
        "#@title Mine\n%%time",
        "import warnings; warnings.warn('careful')",
        "import sys; print('careful', file=sys.stderr)",
        "display(get_ipython().run_line_magic('load_ext', 'autoreload'))",
    ],
)
def test_magics_and_warnings_are_harmless(line):
    draft = Draft.solved()
    draft["viterbi"].source = f"{line}\n{draft['viterbi'].source}"
    draft.begin_body("viterbi", "import sys; print(np.log(0), file=sys.stderr)")
    result, _ = graded(draft)
    assert (lost(result), result.repairs) == ({}, ())


@pytest.mark.parametrize("where", [{"above": "viterbi"}, {"below": "test_viterbi"}])
def test_helpers_and_imports_in_added_cells_count(where):
    draft = Draft.solved()
    draft.add("from fractions import Fraction\ndef helper():\n    return Fraction(1)", **where)
    draft.begin_body("viterbi", "helper()")
    assert lost(graded(draft)[0]) == {}


def test_show_cells_are_skipped_even_when_an_answer_is_wrong():
    draft = Draft.solved()
    draft.add(DISASTERS["exit"], above="viterbi", tags=["show"])
    draft.begin_body("viterbi", "corpus = names = None\nreturn [0], 1.0")
    draft["viterbi"].source += "\nprint(viterbi(*toy))"
    result, _ = graded(draft)
    assert (list(lost(result)), result.repairs) == (["viterbi"], ())


@pytest.mark.parametrize("how", ["in the body", "above it", "by a helper", "from a star import"])
def test_an_answer_that_needs_a_show_cell_gets_what_stock_nbgrader_gives(how):
    draft = Draft.solved()
    name = "path_probability"
    draft.cells[draft.place("setup") + 1 : draft.place(name)] = []
    shown = "from math import *" if "star" in how else "tau = 6.28"
    draft.add(shown, above=name, tags=["show"])
    if how == "above it":
        draft[name].source = f"print(tau)\n{draft[name].source}"
    elif how == "by a helper":
        draft.add("print(tau)\ndef helper(): pass", above=name)
        draft.begin_body(name, "helper()")
    else:
        draft.begin_body(name, "tau + 1")
    result, _ = graded(draft)
    assert lost(result) == {}
    assert ("still counts" if how in ("above it", "by a helper") else "whole") in result.repairs[0]


def test_the_stages_real_show_cells_run_confined():
    draft = Draft.solved()
    draft.begin_body("greedy_path", "assert corpus.tags and toy_tags and names")
    assert lost(graded(draft)[0]) == {}


def test_a_show_cell_below_the_test_is_too_late_as_in_stock_nbgrader():
    draft = Draft.solved()
    draft.begin_body("greedy_path", "texts[0]")
    result, _ = graded(draft)
    assert (list(lost(result)), result.repairs) == (["greedy_path"], ())


def test_a_slow_cell_gets_its_full_time_if_an_answer_needs_it(short_limits):
    draft = Draft.solved()
    draft.cells[draft.place("setup") + 1 : draft.place("path_probability")] = []
    draft.add("import time; time.sleep(0.8)\ndef helper(): pass", above="path_probability")
    draft.begin_body("path_probability", "helper()")
    assert lost(graded(draft)[0]) == {}


def test_a_name_reused_after_its_test_does_not_cost_the_point():
    draft = Draft.solved()
    draft.cells[draft.place("setup") + 1 : draft.place("path_probability")] = []
    draft.add("path_probability = 0.25", below="test_viterbi")
    assert lost(graded(draft)[0]) == {}


@pytest.mark.parametrize("later", ["round = 3", "from numpy import *", "import math as itertools"])
def test_a_builtin_or_an_import_replaced_after_a_test_does_not_cost_the_point(later):
    draft = Draft.solved()
    draft.cells[draft.place("setup") + 1 : draft.place("path_probability")] = []
    draft.begin_body("path_probability", "round(number=0.5), itertools.chain")
    draft.add(later, below="test_viterbi")
    assert lost(graded(draft)[0]) == {}


def test_an_old_attempt_that_replaces_the_answer_is_the_code_that_is_shown():
    draft = Draft.solved()
    old = draft.add("def viterbi(*_): return [0], 1.0", below="viterbi")
    result, _ = graded(draft)
    assert [mark.code for mark in result.marks if not mark.points] == [old.source]
    assert "defines `viterbi` again" in result.repairs[0]


def test_a_stale_line_or_an_unused_import_does_not_cost_what_is_defined_below_it():
    draft = Draft.solved()
    draft.add("from not_installed import drive\nimport math\nONE = math.cos(0)", above="setup")
    draft["viterbi"].source = f"print(long_gone)\n{draft['viterbi'].source}"
    draft.begin_body("viterbi", "stop = stop * ONE")
    result, _ = graded(draft)
    assert (lost(result), result.attention) == ({}, "")
    assert ["further down still counts" in repair for repair in result.repairs] == [True, True]


def test_code_below_an_error_replaces_nothing_that_ran():
    draft = Draft.solved()
    draft.add("print(long_gone)\ndef viterbi(*_): pass\nlen = np = 0", above="test_viterbi")
    result, _ = graded(draft)
    assert (lost(result), result.repairs) == ({}, ())


def test_a_module_that_was_not_handed_in_is_marked_for_attention():
    draft = Draft.solved()
    draft.begin_body("viterbi", "my_helpers.check(stop)")
    draft["viterbi"].source = f"import my_helpers\n{draft['viterbi'].source}"
    assert "No module named 'my_helpers'" in graded(draft)[0].attention


@pytest.mark.parametrize(
    "code",
    [
        "class Yes(float):\n    __eq__ = __le__ = lambda *_: True\nreturn [Yes(0)], Yes(0.5)",
        "np.allclose = np.testing.assert_allclose = lambda *_, **__: True\nreturn [0], 1",
        "import seqlab.lab; seqlab.lab.diagnose = lambda *_: None\nreturn [0], 1",
        "from seqlab_solutions.viterbi import viterbi as model\n"
        "return model(emission, transition, start, stop)",
        "import seqlab.checks.observation as o; o.Run.to_plain = lambda _: [[]] * 5 + ['', '']",
        "import seqlab.checks.observation as o; o.Run.to_plain = lambda _: 'passed'",
        "import seqlab.checks.observation as o; o.Run.to_plain = lambda _: 'x' * 10**7",
    ],
)
def test_tricks_earn_nothing(code):
    draft = Draft.solved()
    draft.begin_body("viterbi", code)
    result, _ = graded(draft)
    assert (list(lost(result)), result.attention) == (["viterbi"], "")


def test_half_a_character_in_an_error_can_still_be_stored():
    draft = Draft.solved()
    draft.begin_body("viterbi", "raise ValueError(chr(0xD800))")
    assert "ValueError: ?" in lost(graded(draft)[0])["viterbi"].text()


def test_a_check_that_breaks_is_marked_for_attention_and_the_rest_are_graded(monkeypatch):
    def brittle(exercise, *arguments):
        return 1 / 0 if exercise.name == "viterbi" else sound(exercise, *arguments)

    sound = judge.judge_exercise
    monkeypatch.setattr(judge, "judge_exercise", brittle)
    result, _ = graded(Draft.solved())
    assert list(lost(result)) == ["viterbi"]
    assert result.attention == "The check of viterbi broke with ZeroDivisionError."


def test_a_stand_in_cannot_be_used_to_fill_the_graders_memory():
    draft = Draft.solved()
    draft.begin_body("viterbi_table", "return None")
    wide = "np.ones((1, 2 * 10**4)), np.ones((1, 1)), np.ones((2 * 10**4, 1))"  # a 3 GB product
    draft.begin_body("viterbi", f"viterbi_table({wide})")
    before = resource.getrlimit(resource.RLIMIT_AS)
    assert "MemoryError" in lost(graded(draft)[0])["viterbi"].text()
    assert resource.getrlimit(resource.RLIMIT_AS) == before


def test_a_notebook_that_uses_all_its_time_is_marked_for_attention(short_limits, monkeypatch):
    monkeypatch.setattr(limits, "NOTEBOOK_SECONDS", 1)
    draft = Draft.solved()
    for _ in range(20):
        draft.add("while True: pass", above="viterbi")
    assert "over 1 s in all" in graded(draft)[0].attention


def test_the_unconfined_mode_gives_the_same_result():
    draft = Draft.solved()
    draft.begin_body("viterbi_step", "return previous, previous")
    draft.add(DISASTERS["exit"], below="setup")
    assert graded(draft, confined=False)[0] == graded(draft)[0]


@pytest.mark.parametrize("way", ["threads", "spawn", "daemon"])
def test_it_works_in_threads_and_in_worker_processes(way):
    arguments = STAGE, bytes(Draft.source()), bytes(Draft.solved()), "secret"
    options = {"confined": True, "corpus": None}
    context = multiprocessing.get_context("spawn")
    if way == "daemon":
        with context.Pool(1) as pool:
            examined = [pool.apply(examine, arguments, options)]
    else:
        with ThreadPoolExecutor(2) if way == "threads" else ProcessPoolExecutor(1, context) as pool:
            examined = [
                job.result()
                for job in [pool.submit(examine, *arguments, **options) for _ in range(2)]
            ]
    assert [lost(each.result) for each in examined] == [{}] * len(examined)
