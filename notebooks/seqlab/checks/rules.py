"""General rules, for mistakes that are on no list. Each says only what the evidence shows."""

import re
from collections import Counter
from itertools import permutations

import numpy as np

from seqlab.checks.evidence import Evidence, Finding, Trial
from seqlab.checks.patterns import split
from seqlab.checks.suite import RIGHT, SECONDS
from seqlab.wording import counted

TOO_SLOW = Finding(
    "too slow",
    f"It did not finish within {SECONDS:g} seconds, on an input that needs a fraction of one. A "
    "loop may never end, or the work may grow far faster than the input, as when every path is "
    "tried.",
)
# What an error means, in words that hold whatever the exercise.
_ERRORS = {
    "division by zero": (
        "ZeroDivisionError",
        "It divides by a number that can be 0. The docstring says what such an input gives.",
    ),
    "log of zero": (
        "ValueError: (math domain|expected a positive)",
        "`math` refuses a number that is not positive, such as the 0 whose log is -inf.",
    ),
    "overflow": ("OverflowError: math range", "A number is too large for `math.exp`."),
    "index past the end": (
        "IndexError: .*(out of range|out of bounds)",
        "An index runs past the end of a list or an axis. Compare the range with the shape.",
    ),
    "index not whole": (
        "(IndexError|TypeError): .*(only integers|must be (of )?integer)",
        "Something that is not an integer, such as a float, is used as an index.",
    ),
    "missing key": ("KeyError", "It looks up a key that the dict need not hold."),
    "nothing to choose from": (
        "ValueError: .*(empty sequence|argument is empty|zero-size array)",
        "It takes the largest or smallest of nothing, and this input leaves nothing.",
    ),
    "shapes differ": (
        "ValueError: .*(broadcast|not aligned|mismatch in its core)",
        "It combines arrays whose shapes do not line up. Print the shapes on that line.",
    ),
    "array as a condition": (
        "ValueError: The truth value",
        "An `if`, `max` or `and` that expects one number is given a whole array.",
    ),
    "unset variable": (
        "UnboundLocalError",
        "A variable is read before it is set, as when the loop that sets it never runs.",
    ),
    "endless recursion": ("RecursionError", "The recursion never reaches its base case."),
}


def _all_failures(evidence: Evidence, kind: str) -> bool:
    return {trial.outcome.kind for trial in evidence.failures} == {kind}


def changes_argument(evidence: Evidence) -> Finding | None:
    for trial in evidence.trials:
        if trial.outcome.changed >= 0:
            cause = (
                f"It changes {evidence.parameter(trial.outcome.changed)}, which belongs to the "
                "caller. Work on a copy: a second name, or a slice of an array, is not one."
            )
            return Finding("changes its arguments", cause, trial)
    return None


def too_slow(evidence: Evidence) -> Finding | None:
    return TOO_SLOW if _all_failures(evidence, "slow") else None


def keeps_state(evidence: Evidence) -> Finding | None:
    first: dict[int, str] = {}
    unsteady = [t for t in evidence.trials if first.setdefault(t.number, t.mark) != t.mark]
    if evidence.run.grown and evidence.failures:
        cause = (
            f"It keeps state between calls: `{evidence.run.grown[0]}` is made once, outside the "
            "call, so what one call puts in it is still there for the next."
        )
    elif unsteady:
        cause = (
            "The same input gives different results on different calls, so something is kept "
            "between calls, left to chance, or read before it is set."
        )
    else:
        return None
    return Finding("keeps state", cause)


def returns_nothing(evidence: Evidence) -> Finding | None:
    outcomes = [trial.outcome for trial in evidence.failures]
    if not _all_failures(evidence, "returned") or any(o.value is not None for o in outcomes):
        return None
    if len(outcomes) < len(evidence.distinct):
        return Finding("returns None", "On some inputs it ends without returning a value.")
    if all(outcome.printed for outcome in outcomes):
        cause = "It prints, but returns None: the caller gets only what is returned."
        return Finding("prints its result", cause)
    cause = "It returns None: a `return` is missing, or returns a call that gives nothing back."
    return Finding("returns None", cause)


def returns_strange(evidence: Evidence) -> Finding | None:
    if not _all_failures(evidence, "strange"):
        return None
    kind = evidence.failures[0].outcome.detail
    return Finding("not plain data", f"It returns {kind}, not the values themselves.")


def ignores_argument(evidence: Evidence) -> Finding | None:
    unread = [i for i in evidence.run.unread if i < len(evidence.suite.parameters)]
    if not unread or not evidence.failures:
        return None
    names = " or ".join(map(evidence.parameter, unread))
    cause = f"It never uses {names}, though the right result depends on it."
    if variables := [name for name in evidence.run.variables if not name.isupper()]:
        cause += f" It does read `{variables[0]}`, a variable of the notebook, not an argument."
        return Finding("reads a notebook variable", cause)
    return Finding("ignores an argument", cause)


def undefined_name(evidence: Evidence) -> Finding | None:
    details = {trial.outcome.detail for trial in evidence.failures}
    found = re.match(r"NameError: name '(\w+)'", details.pop()) if len(details) == 1 else None
    if not found:
        return None
    cause = (
        f"`{found[1]}` is not defined: it is misspelt, or not imported, or it comes from a cell "
        "that has not run."
    )
    return Finding("undefined name", cause)


def parts_swapped(evidence: Evidence) -> Finding | None:
    def fits(trial: Trial, order: tuple[int, ...]) -> bool:
        got = trial.outcome.value
        if len(split(trial.probe.pattern, got, trial.probe.expected)) != len(order):
            return False
        return not trial.probe.pattern.difference([got[i] for i in order], trial.probe.expected)

    if not _all_failures(evidence, "returned"):
        return None
    first = evidence.failures[0]
    count = len(split(first.probe.pattern, first.outcome.value, first.probe.expected))
    for order in permutations(range(count)):
        if count and all(fits(trial, order) for trial in evidence.distinct):
            return Finding("parts swapped", "It returns the right parts in another order.")
    return None


def _common_trait(evidence: Evidence, chance: float, share: float) -> str:
    """The rarest trait that every failure has, if luck would seldom make it so.

    A commoner one may merely come along with it. Between equally rare ones the evidence cannot
    choose, so they are joined by "or", which is true if either matters.
    """
    having = Counter(trait for trial in evidence.distinct for trait in trial.probe.traits)
    failing = Counter(trait for trial in evidence.failures for trait in trial.probe.traits)
    count = len(evidence.failures)
    rarity = {trait: having[trait] / len(evidence.distinct) for trait in failing}
    telling = [
        trait
        for trait in failing
        if failing[trait] == count
        and (rarity[trait] < 0.6 or having[trait] == count)
        and rarity[trait] ** count < chance
        and count >= share * having[trait]
    ]
    fewest = min((having[trait] for trait in telling), default=0)
    return " or ".join(trait for trait in telling if having[trait] == fewest)


def edge_case(evidence: Evidence) -> Finding | None:
    trait = _common_trait(evidence, chance=2e-3, share=0.4)
    return Finding(f"wrong when {trait}", f"It goes wrong only when {trait}.") if trait else None


def shared_trait(evidence: Evidence) -> str:
    """A fact to mention where the failures are too few to call it the cause."""
    trait = _common_trait(evidence, chance=0.15, share=0.2)
    return trait and f"In every input that it gets wrong, {trait}."


def meddles_where_wrong(evidence: Evidence) -> Finding | None:
    changes = all(trial.outcome.changed >= 0 for trial in evidence.failures)
    return changes_argument(evidence) if changes else None


def known_error(evidence: Evidence) -> Finding | None:
    for name, (pattern, cause) in _ERRORS.items():
        if all(re.match(pattern, trial.outcome.detail) for trial in evidence.failures):
            return Finding(name, cause)
    return None


def reads_variable(evidence: Evidence) -> str:
    """A fact to mention: whether it matters, the evidence cannot tell."""
    variables = [name for name in evidence.run.variables if not name.isupper()]
    if not variables:
        return ""
    return f"It reads `{variables[0]}`, a variable of the notebook that the checks do not set."


def list_for_array(evidence: Evidence) -> str:
    """A list is as right as an array, but the notebook's later cells may index it as one."""
    _, probe, outcome, _ = evidence.trials[-1]
    parts = [part[2:] for part in split(probe.pattern, outcome.value, probe.expected)]
    for got, expected in parts or [(outcome.value, probe.expected)]:
        if isinstance(expected, np.ndarray) and not isinstance(got, np.ndarray):
            return "Later cells expect an array where it returns a list: `np.array` makes one."
    return ""


def tally(evidence: Evidence) -> str:
    right = sum(trial.mark == RIGHT for trial in evidence.distinct)
    return f"It is right on {right} of the {counted(len(evidence.distinct), 'input')} tried."
