"""Decide an answer's verdict. The judge holds the reference; the student sees only inputs."""

import hashlib
import sys
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import cache, partial
from pathlib import Path
from typing import Any, Protocol

import numpy as np

import seqlab.checks
import seqlab_solutions
from seqlab.checks.diagnosis import diagnose
from seqlab.checks.evidence import Evidence
from seqlab.checks.observation import Outcome, Run, observe, standing_in
from seqlab.checks.suite import SECONDS, VISIBLE, Suite, visible_suites
from seqlab.checks.verdict import Verdict
from seqlab.checks.watchdog import OutOfTime, watchdog
from seqlab_autograder import stages
from seqlab_autograder.checks import suites
from seqlab_autograder.checks.exercise import Exercise
from seqlab_autograder.checks.probing import Drawn
from seqlab_autograder.checks.shrinking import shrink

StandIns = Mapping[str, Callable]
Runner = Callable[[Sequence[tuple]], Run]
_ONLY_VISIBLE = (
    "It is right on the notebook's own examples and on hardly any others. "
    "It must work the result out for any input, not remember it."
)


class Student(Protocol):
    def run(self, name: str, calls: Sequence[tuple], seconds: float, stand_ins: StandIns) -> Run:
        """Observe the function `name`, with `stand_ins` in place of those of the same names."""


class LocalStudent:
    """Answers that live in this process, as under stock nbgrader and in the audit."""

    def __init__(self, namespace: dict[str, Any]) -> None:
        self._namespace = namespace

    def run(self, name: str, calls: Sequence[tuple], seconds: float, stand_ins: StandIns) -> Run:
        with standing_in(self._namespace, stand_ins):
            return observe(self._namespace, name, calls, seconds)


def judge(stage: str, names: Sequence[str], secret: str, student: Student) -> list[Verdict]:
    """The verdicts on the named exercises. A wrong one does not bring down those that call it."""
    exercises = stages.load_stage(stage).exercises

    @cache
    def verdict_on(name: str) -> Verdict:
        exercise = stages.load_stage(stage).exercise(name)
        suite = visible_suites(stage)[name]
        reads: set[str] = set()
        errors: set[str] = set()

        def run(calls: Sequence[tuple], stand_ins: StandIns) -> Run:
            observed = student.run(name, calls, SECONDS, stand_ins)
            reads.update(observed.reads)
            errors.update(outcome.detail.partition(":")[0] for outcome in observed.outcomes)
            return observed

        verdict = judge_exercise(exercise, suite, secret, partial(run, stand_ins={}))
        if verdict.passed:
            return verdict
        earlier = exercises[: exercises.index(exercise)]
        helpers = [e for e in earlier if e.name in reads and e.name not in exercise.forbids]
        broken = [helper for helper in helpers if not verdict_on(helper.name).passed]
        # A helper can pass with a list where this answer rightly counts on an array.
        replaced = helpers if errors & {"TypeError", "AttributeError"} else broken
        if not replaced:
            return verdict
        stand_ins = {helper.name: _stand_in(helper) for helper in replaced}
        again = judge_exercise(exercise, suite, secret, partial(run, stand_ins=stand_ins))
        if not broken and not again.passed:
            return verdict
        note = f"It was marked with a correct `{'` and `'.join(stand_ins)}` in place of yours."
        return replace(again, note=f"{again.note}\n{note}".strip())

    return [verdict_on(name) for name in names]


def _stand_in(helper: Exercise) -> Callable:
    def call(*arguments: Any, **named: Any) -> Any:
        # The student chose the arguments, so the reference gets a time limit too.
        try:
            with watchdog() as arm, np.errstate(all="ignore"):
                arm(SECONDS)
                return helper.reference(*arguments, **named)
        except OutOfTime:
            raise TimeoutError(f"{helper.name} was given far too much to do") from None

    return call


def judge_exercise(exercise: Exercise, visible: Suite, secret: str, run: Runner) -> Verdict:
    """The visible cases first, so that feedback repeats what the notebook said; then the hidden."""
    verdict = diagnose(visible, run(visible.calls))
    if not verdict.passed:
        return verdict if verdict.cause else _with_smallest(exercise, verdict, [], run)
    hidden = suites.hidden_suite(exercise, secret)
    observed = run(hidden.calls)
    if diagnose(hidden, observed).passed:
        return verdict
    verdict = diagnose(suites.with_suspects(exercise, hidden, guesses=False), observed)
    cases = suites.hidden_cases(exercise, secret)
    failed = [cases[trial.number] for trial in Evidence(hidden, observed).failures]
    if len(failed) > 0.6 * len(cases):
        verdict = replace(
            verdict, cause=_ONLY_VISIBLE, mistake="only the visible examples", note=""
        )
    return _with_smallest(exercise, verdict, failed[:1], run)


def _with_smallest(
    exercise: Exercise, verdict: Verdict, known: Sequence[Drawn], run: Runner
) -> Verdict:
    """Search for a smaller input than the fixed cases hold, where a wrong value comes back."""
    outcomes: dict[Drawn, Outcome] = {}

    def first_failure(cases: Sequence[Drawn]) -> Drawn | None:
        if not cases:
            return None
        for case, outcome in zip(cases, run([case.arguments for case in cases]).outcomes):
            if outcome.kind == "returned" and case.probe.difference(outcome):
                outcomes[case] = outcome
                return case
        return None

    if not verdict.witness or "It raises" in verdict.note or verdict.mistake == "too slow":
        return verdict
    if case := first_failure(suites.small_cases(exercise)) or first_failure(known):
        case = shrink(case, first_failure, rounds=5, tries=60)
        witness = suites.suite_of(exercise, []).witness(case.probe, outcomes[case])
        if len(witness.code) < len(verdict.witness.code):
            return replace(verdict, witness=witness)
    return verdict


@cache
def checks_digest(stage: str) -> str:
    """Changes when anything that decides the stage's verdicts does."""
    if stage not in stages.TOPICS:
        return ""
    stages.load_stage(stage)
    own = sys.modules[f"{stages.__name__}.{stages.TOPICS[stage]}"]
    packages = (seqlab.checks, seqlab_solutions, stages, sys.modules[str(__package__)], own)
    files = [path for each in packages for path in sorted(Path(each.__path__[0]).glob("*.py"))]
    content = b"".join(path.read_bytes() for path in [*files, VISIBLE / f"{stage}.json"])
    return hashlib.sha256(content).hexdigest()
