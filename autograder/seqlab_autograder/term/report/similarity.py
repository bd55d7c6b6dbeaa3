"""Pairs of students whose code is unusually alike: leads for a person to read, never a verdict.

Answers of ten lines converge, so only code that few students have counts, and only a lot of it.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Container, Iterable, Mapping
from dataclasses import dataclass
from itertools import combinations

from copydetect.utils import filter_code, hashed_kgrams

_RUN = 20  # characters, once names, comments and spaces are gone: about one line
_LEAST_SHARED = 100
_LEAST_SHARE = 0.6
_FEW, _FEW_SHARE, _FEW_AT_MOST = 3, 0.03, 10
_LONGEST_ANSWER = 10_000
_LONG_STRING = re.compile(r"(?s)\"\"\".*?\"\"\"|'''.*?'''")

Print = tuple[str, int]  # an exercise, and the hash of a run of code in it


@dataclass(frozen=True)
class Lead:
    students: tuple[str, str]
    share: float  # of the uncommon code of the one who has more of it
    exercises: tuple[str, ...]  # the most alike first


def find_leads(answers: Mapping[str, Mapping[str, str]], given: Iterable[str]) -> list[Lead]:
    """`answers` holds each student's code by exercise; `given` is the code in the handout."""
    handed_out = {run for code in given for run in _runs(code)}
    holders: dict[Print, list[str]] = defaultdict(list)
    for student, own in sorted(answers.items()):
        for exercise, code in own.items():
            for run in _runs(_own_part(code, exercise, own)) - handed_out:
                holders[exercise, run].append(student)
    few = min(max(_FEW, int(_FEW_SHARE * len(answers))), _FEW_AT_MOST)
    uncommon: Counter[str] = Counter()
    shared: dict[tuple[str, str], Counter[str]] = defaultdict(Counter)
    for (exercise, _), students in holders.items():
        if len(students) <= few:
            uncommon.update(students)
            for pair in combinations(students, 2):
                shared[pair][exercise] += 1
    leads = []
    for pair, runs in shared.items():
        share = runs.total() / max(uncommon[student] for student in pair)
        if runs.total() >= _LEAST_SHARED and share >= _LEAST_SHARE:
            exercises = sorted(runs, key=lambda exercise: (-runs[exercise], exercise))
            leads.append(Lead(pair, share, tuple(exercises)))
    return sorted(leads, key=lambda lead: (-lead.share, lead.students))


def _own_part(cell: str, exercise: str, exercises: Container[str]) -> str:
    """Without the cell's other answers, which would look rare here however common they are."""
    kept = []
    for part in re.split(r"(?m)^(?=def )", cell):
        name = re.match(r"def +(\w+)", part)
        if not name or name[1] == exercise or name[1] not in exercises:
            kept.append(part)
    return "".join(kept)


def without_docstrings(code: str) -> str:
    return _LONG_STRING.sub('"""…"""', code[:_LONGEST_ANSWER])


def _runs(code: str) -> set[int]:
    tokens, _ = filter_code(without_docstrings(code), "answer.py", language="python")
    return set(hashed_kgrams(tokens, _RUN).tolist())
