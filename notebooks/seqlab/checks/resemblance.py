"""General rules on how a wrong result resembles the right one: reversed, scaled, cut short."""

from collections import Counter
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from seqlab.checks.evidence import Evidence, Finding
from seqlab.checks.literals import brief, describe
from seqlab.checks.patterns import Bag, Close, Counts, Pattern, Route, split
from seqlab.checks.suite import sentence
from seqlab.checks.values import as_numbers

_ENOUGH = 4  # different wrong results that must all bear a resemblance out


class _Pair(NamedTuple):
    pattern: Pattern
    got: Any
    expected: Any

    @property
    def wrong(self) -> bool:
        return bool(self.pattern.difference(self.got, self.expected))

    def numbers(self) -> tuple[np.ndarray, np.ndarray]:
        """Both as arrays of one shape, or a ValueError."""
        got, expected = self.got, self.expected
        if isinstance(got, dict) and isinstance(expected, dict) and got.keys() == expected.keys():
            got, expected = [got[key] for key in expected], list(expected.values())
        got, expected = as_numbers(got), as_numbers(expected)
        if got is None or expected is None or got.shape != expected.shape:
            raise ValueError
        return got, expected


def _undone_by(undo: Callable[[Any], Any]) -> Callable[[_Pair], bool]:
    return lambda pair: not pair._replace(got=undo(pair.got)).wrong


def _made_by(change: Callable[[np.ndarray], Any]) -> Callable[[_Pair], bool]:
    def test(pair: _Pair) -> bool:
        got, expected = pair.numbers()
        return bool(Close(floor=0).agreement(got, change(expected)).all())

    return test


def _nearly(pair: _Pair) -> bool:
    return np.allclose(*pair.numbers(), rtol=1e-5, atol=0)


def _tallies(pair: _Pair) -> list[tuple[float, float]]:
    """How often the result and the right one hold each thing, if they are counts or bags."""
    got: dict
    if isinstance(pair.pattern, Bag) or isinstance(pair.expected, set):
        got, expected = Counter(pair.got), Counter(pair.expected)
    elif isinstance(pair.pattern, Counts) or isinstance(pair.expected, Counter):
        got, expected = dict(pair.got), pair.expected
    else:
        raise ValueError
    if any(count < 0 or count % 1 for count in [*got.values(), *expected.values()]):
        raise ValueError
    return [(got.get(key, 0), expected.get(key, 0)) for key in {*got, *expected}]


def _cut(piece: slice) -> Callable[[_Pair], bool]:
    return lambda pair: not Close().difference(pair.got, pair.expected[piece])


def _right_in(piece: slice) -> Callable[[_Pair], bool]:
    def test(pair: _Pair) -> bool:
        has_positions = getattr(pair.expected, "ndim", 1) < 3
        return has_positions and not Close().difference(pair.got[piece], pair.expected[piece])

    return test


def _steady(measure: Callable[[Any, Any], Any], pair: _Pair) -> float:
    """The ratio or the difference, if it is the same in every entry; else NaN."""
    got, expected = pair.numbers()
    values = np.ravel(measure(got, expected))
    values = values[~np.isnan(values) | np.isnan(np.ravel(got))]
    steady = values.size and np.isfinite(values[0]) and np.allclose(values, values[0], 1e-6, 1e-12)
    return float(values[0]) if steady else np.nan


# Each must hold on every input, the right ones too.
_LIKENESSES: dict[str, tuple[str, Callable[[_Pair], bool]]] = {
    "floats": (
        "holds floats, which cannot be used as indices",
        _undone_by(lambda got: np.asarray(got).astype(int)),
    ),
    "transposed": ("is the right one with rows and columns swapped", _undone_by(np.transpose)),
    "reversed": ("is the right one in reverse order", _undone_by(lambda got: got[::-1])),
    "negated": ("is the right one with its sign reversed", _made_by(np.negative)),
    "exponentiated": ("is the exponential of the right one", _made_by(np.exp)),
    "logged": ("is the logarithm of the right one", _made_by(np.log)),
    "inverted": ("is 1 over the right one", _made_by(lambda right: 1 / right)),
    "complemented": ("is 1 minus the right one", _made_by(lambda right: 1 - right)),
    "truncated": ("is cut down to whole numbers, as an integer array does", _made_by(np.trunc)),
    "wrapped": ("is the right one inside an extra list or axis", _undone_by(np.squeeze)),
    "imprecise": ("is right to only a few digits, as with 32-bit floats or an added ε", _nearly),
    "last dropped": ("lacks its last item", _cut(slice(-1))),
    "first dropped": ("lacks its first item", _cut(slice(1, None))),
    "extra last": ("has one item too many at its end", _undone_by(lambda got: got[:-1])),
    "extra first": ("has one item too many at its start", _undone_by(lambda got: got[1:])),
}
_PLACES = {
    "last wrong": ("is right but for its last position", _right_in(slice(-1))),
    "first wrong": ("is right but for its first position", _right_in(slice(1, None))),
}


def _always(test: Callable[[_Pair], Any], pairs: list[_Pair]) -> bool:
    try:
        return all(map(test, pairs))
    except (ValueError, TypeError, LookupError, OverflowError):
        return False  # the result has not the form for it


def _form(wrong: list[_Pair]) -> tuple[str, str] | None:
    def kind(value: Any) -> list[bool]:
        kinds = (list | tuple | np.ndarray | set, int | float, dict, str)
        return [isinstance(value, each) for each in kinds]

    def misshapen(pair: _Pair) -> bool:
        sequence = isinstance(pair.expected, np.ndarray | tuple) or isinstance(pair.pattern, Route)
        if kind(pair.got) != kind(pair.expected):
            return True
        if isinstance(pair.expected, tuple) and len(pair.got) == len(pair.expected):
            return list(map(kind, pair.got)) != list(map(kind, pair.expected))
        if isinstance(pair.expected, np.ndarray):
            return np.shape(pair.got) != pair.expected.shape
        return sequence and len(pair.got) != len(pair.expected)

    if _always(misshapen, wrong):
        got, expected = describe(wrong[0].got), describe(wrong[0].expected)
        return "wrong shape", f"has the wrong form: {got} where {expected} is expected"
    if _always(lambda pair: np.isnan(pair.numbers()[0]).any(), wrong):
        return "NaN", "holds NaN, which comes from sums such as 0 / 0, inf - inf or 0 * inf"
    return None


def _offset(pairs: list[_Pair], wrong: list[_Pair]) -> tuple[str, str] | None:
    for name, measure, exact, loose in (
        ("scaled", np.divide, "is {} times the right one", "has the right proportions"),
        ("shifted", np.subtract, "is off by {}", "has the right differences between its entries"),
    ):
        if not _always(lambda pair: abs(_steady(measure, pair)) > 0, wrong):  # noqa: B023
            continue
        amounts = [_steady(measure, pair) for pair in wrong]
        if np.allclose(amounts, amounts[0], 1e-6, 0) and len(wrong) > len(pairs) / 2:
            return name, exact.format(brief(amounts[0]))
        if sum(len(np.unique(pair.numbers()[1])) > 2 for pair in wrong) >= _ENOUGH:
            return name, f"{loose}, but all of them are {name} by one amount: look at the total"
    for digits in range(16):
        if _always(_made_by(lambda right: right.round(digits)), pairs):  # noqa: B023
            return "rounded", f"is rounded to {digits} decimal places, and should not be rounded"
    return None


def _resemblance(pairs: list[_Pair]) -> tuple[str, str] | None:
    wrong = [pair for pair in pairs if pair.wrong]
    if len({brief(pair.expected) for pair in wrong}) >= _ENOUGH:
        for name, (phrase, test) in _LIKENESSES.items():
            if _always(test, wrong) and _always(test, [p for p in pairs if _is_long(p)]):
                return name, phrase
        if found := _offset(pairs, wrong) or _form(wrong):
            return found
        for name, (phrase, test) in _PLACES.items():
            if sum(map(_is_long, wrong)) >= _ENOUGH and _always(test, wrong):
                return name, phrase
    if _always(lambda pair: all(mine <= right for mine, right in _tallies(pair)), wrong):
        return "too few", "holds nothing that it should not, but some things are missed"
    if _always(lambda pair: all(mine >= right for mine, right in _tallies(pair)), wrong):
        return "too many", "holds all that it should, but also extra things or repeats"
    return _form(wrong)


def _is_long(pair: _Pair) -> bool:
    return isinstance(pair.expected, list | np.ndarray) and len(pair.expected) > 2


def _is_a_path(pair: _Pair) -> bool:
    return not pair.wrong or pair.pattern.difference(pair.got, pair.expected).endswith("best path")


def resembles(evidence: Evidence) -> Finding | None:
    if {trial.outcome.kind for trial in evidence.distinct} != {"returned"} or not evidence.failures:
        return None
    wholes = [_Pair(t.probe.pattern, t.outcome.value, t.probe.expected) for t in evidence.distinct]
    columns: dict[str, list[_Pair]] = {}
    if all(split(*whole) for whole in wholes):
        for whole in wholes:
            for name, *part in split(*whole):
                columns.setdefault(name, []).append(_Pair(*part))
    faulty = {name: pairs for name, pairs in columns.items() if any(p.wrong for p in pairs)}
    with np.errstate(all="ignore"):
        found = {
            name: _resemblance(pairs) for name, pairs in (faulty or {"the result": wholes}).items()
        }
    if found and all(found.values()):
        likenesses = [(name, *likeness) for name, likeness in found.items() if likeness]
        cause = "; ".join(f"{part} {phrase}" for part, _, phrase in likenesses)
        return Finding(likenesses[0][1], sentence(cause))
    if not faulty or len(faulty) == len(columns) or len(evidence.failures) < _ENOUGH:
        return None
    sound, fault = (
        " and ".join(name for name in columns if name not in faulty),
        " and ".join(faulty),
    )
    cause = f"It gets {sound} right on every input: the fault is in {fault} alone."
    routes = [pair for pairs in columns.values() for pair in pairs if type(pair.pattern) is Route]
    if len(columns) == 2 and routes and _always(_is_a_path, routes):
        cause += " So the score that comes back is not the score of the path that comes back."
    return Finding(f"only {fault} wrong", cause)
