"""Prove the checks: run our mistakes, variants and mutants through the real judge."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from seqlab.checks.diagnosis import diagnose
from seqlab.checks.observation import observe
from seqlab.checks.suite import SECONDS, Suite, visible_suites
from seqlab.checks.verdict import Verdict
from seqlab_autograder.checks import suites
from seqlab_autograder.checks.exercise import Answer, Exercise
from seqlab_autograder.checks.judge import judge_exercise
from seqlab_autograder.checks.mutants import mutants
from seqlab_autograder.checks.probing import OurAnswer
from seqlab_autograder.stages import load_stage

_FEWEST_VARIANTS = 2


@dataclass
class Audit:
    """The findings on one exercise. Each count is of those that went as they should."""

    exercise: Exercise
    caught: int = 0
    named: int = 0
    accepted: int = 0
    mutants: int = 0
    killed: int = 0
    equivalent: list[str] = field(default_factory=list)
    misses: list[str] = field(default_factory=list)


def audit_exercise(stage: str, name: str, secrets: Sequence[str], mutate: bool = True) -> Audit:
    exercise, visible = load_stage(stage).exercise(name), visible_suites(stage)[name]
    audit = Audit(exercise)
    for mistake in exercise.mistakes:
        _try_mistake(audit, visible, mistake, secrets)
    _try_right(audit, visible, Answer("the reference", exercise.source), secrets)
    audit.accepted = sum(_try_right(audit, visible, each, secrets) for each in exercise.variants)
    if len(exercise.variants) < _FEWEST_VARIANTS:
        audit.misses.append(f"it needs at least {_FEWEST_VARIANTS} correct variants")
    exercises = load_stage(stage).exercises
    for earlier in exercises[: exercises.index(exercise)]:
        relay = f"def {name}(*arguments):\n    return {earlier.name}(*arguments)"
        if earlier.parameters == exercise.parameters and _visible(exercise, visible, relay).passed:
            audit.misses.append(f"a call of {earlier.name} passes: add it to `forbids`")
    if mutate:
        _try_mutants(audit, visible)
    return audit


def _visible(exercise: Exercise, visible: Suite, source: str) -> Verdict:
    run = observe(exercise.namespace(source), exercise.name, visible.calls, SECONDS)
    return diagnose(visible, run)


def _try_mistake(audit: Audit, visible: Suite, mistake: Answer, secrets: Sequence[str]) -> None:
    exercise = audit.exercise
    verdict = _visible(exercise, visible, mistake.source)
    # The hidden cases must catch it alone, or remembering the visible ones would pay.
    answer = OurAnswer(exercise, mistake.source)
    tried = secrets if mistake.cause else secrets[:1]
    missed = [s for s in tried if not answer.first_failure(suites.hidden_cases(exercise, s))]
    if verdict.passed or missed:
        where = "the visible cases" if verdict.passed else f"the hidden cases of {missed[0]!r}"
        audit.misses.append(f"mistake {mistake.name!r} passes {where}")
        return
    audit.caught += 1
    if verdict.mistake == mistake.name and mistake.cause in ("", verdict.cause):
        audit.named += 1
    else:
        said = f"{verdict.mistake!r}: {verdict.cause}" if verdict.cause else "nothing"
        audit.misses.append(f"mistake {mistake.name!r} is named as {said}\n{verdict.note}".strip())


def _try_right(audit: Audit, visible: Suite, answer: Answer, secrets: Sequence[str]) -> bool:
    name, namespace = audit.exercise.name, audit.exercise.namespace(answer.source)
    for secret in secrets:
        verdict = judge_exercise(
            audit.exercise, visible, secret, lambda calls: observe(namespace, name, calls, SECONDS)
        )
        if not verdict.passed:
            audit.misses.append(f"{answer.name} is refused with {secret!r}\n{verdict.text()}")
            return False
    return True


def _try_mutants(audit: Audit, visible: Suite) -> None:
    """The visible cases are part of every marking, so what they kill dies under any secret."""
    exercise = audit.exercise
    for mutant in mutants(exercise.source):
        audit.mutants += 1
        if OurAnswer(exercise, mutant.source).fails(visible.probes):
            audit.killed += 1
        elif mutant.name in exercise.equivalent:
            audit.equivalent.append(mutant.name)
        else:
            audit.misses.append(f"mutant survives: {mutant.name!r}")
    for name in exercise.equivalent.keys() - set(audit.equivalent):
        audit.misses.append(f"recorded as equivalent, but no such mutant survives: {name!r}")
