import dataclasses
import importlib.util
import re
from pathlib import Path

import pytest

from seqlab_autograder import stages
from seqlab_autograder.checks import audit, edit, suites
from seqlab_autograder.cli.main import main


@pytest.mark.parametrize("stage", stages.TOPICS)
def test_every_stage_has_a_clean_audit(stage, capsys):
    assert main(["audit", stage, "--quick"]) == 0, capsys.readouterr().out


@pytest.fixture
def example(tmp_path):
    """The exercise that the manual shows."""
    page = (Path(__file__).parents[3] / "docs" / "exercises.md").read_text(encoding="utf-8")
    (tmp_path / "example.py").write_text(re.search(r"```python\n(.*?)```", page, re.S)[1])
    spec = importlib.util.spec_from_file_location("example", tmp_path / "example.py")
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


@pytest.fixture
def misses(example, monkeypatch):
    def audited(**changes):
        exercise = dataclasses.replace(example.FOLLOW_POINTERS, **changes)
        visible = {exercise.name: suites.visible_suite(exercise)}
        monkeypatch.setattr(audit, "load_stage", lambda name: stages.Stage(name, (exercise,)))
        monkeypatch.setattr(audit, "visible_suites", lambda name: visible)
        return "\n".join(audit.audit_exercise("example", exercise.name, ["one", "two"]).misses)

    return audited


def test_the_example_in_the_manual_is_sound(misses):
    assert misses() == ""


def test_weak_cases_are_found_out(example, misses):
    found = misses(cases=[lambda draw: example.pointer_table(draw, T=1)], large=[])
    assert "mistake 'not reversed' passes" in found
    assert "mutant survives" in found


def test_a_refused_variant_is_a_miss(example, misses):
    assert "same_column is refused" in misses(right=[example.same_column.function] * 2)


def test_mistakes_that_cannot_be_told_apart_are_a_miss(misses):
    twins = [edit(name, "Reversed.", ("[::-1]", "")) for name in ("one", "other")]
    assert "mistake 'other' is named as 'one'" in misses(wrong=twins)


def test_a_stale_excuse_is_a_miss(misses):
    assert "no such mutant" in misses(equivalent={"x = 1": "gone"})
