"""Pairing the people of a download or a sheet with the students already known.

A pair is made only if each is the other's one candidate, so nobody is merged or guessed at.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass

from seqlab_autograder.term.students.person import (
    Person,
    given_name_first,
    name_words,
    rank,
    run_together,
    squashed,
)

Clues = Callable[[Person], Iterable[Hashable]]


@dataclass(frozen=True)
class Match:
    student: Person | None = None
    by_name: bool = False
    rivals: tuple[Person, ...] = ()  # known students whom it might be, if no pair was made


def match_people(people: Sequence[Person], students: Sequence[Person]) -> list[Match]:
    matches = [Match()] * len(people)
    free = set(range(len(students)))
    for of_person, of_student, by_name in _rounds(people):
        holders = defaultdict(set)
        for index in free:
            for clue in of_student(students[index]):
                holders[clue].add(index)
        candidates = {
            at: {
                index
                for clue in of_person(person)
                for index in holders[clue]
                if not person.contradicts(students[index])
            }
            for at, person in enumerate(people)
            if not matches[at].student and not (by_name and matches[at].rivals)
        }
        claims = Counter(index for indices in candidates.values() for index in indices)
        for at, indices in candidates.items():
            if len(indices) == 1 and claims[index := min(indices)] == 1:
                matches[at] = Match(students[index], by_name)
                free.remove(index)
            elif indices:
                matches[at] = Match(rivals=tuple(students[index] for index in sorted(indices)))
    return matches


def _rounds(people: Sequence[Person]) -> Iterator[tuple[Clues, Clues, bool]]:
    """The evidence, strongest first: clues of a person, clues of a student, and if it is a name."""
    kinds = sorted({kind for person in people for kind in person.keys}, key=rank)
    # A participant number comes last, as a worksheet's addresses may show that it was misplaced.
    for kind in kinds:
        yield _key(kind), _key(kind), False
    yield _folder_or_login, Person.handles, False
    yield Person.handles, _folder_or_login, False
    yield _name_with_number, _name_with_number, False
    yield _exact_name, _exact_name, True
    yield _loose_name, _loose_name, True
    yield _one_word_name, _run_together, True
    yield _run_together, _one_word_name, True


def _key(kind: str) -> Clues:
    return lambda person: [person.keys[kind]] if kind in person.keys else []


def _folder_or_login(person: Person) -> list[str]:
    return [person.keys[kind].casefold() for kind in ("folder", "login") if kind in person.keys]


def _name_with_number(person: Person) -> list[tuple[str, str]]:
    """A roster's plain "ID" column may hold the platform's numbers, which tell namesakes apart."""
    numbers = [person.keys[kind] for kind in ("id", "canvas", "brightspace") if kind in person.keys]
    return [(name, number) for name in run_together(person.name) for number in numbers]


def _exact_name(person: Person) -> list[str]:
    return [given_name_first(person.name)] if person.name else []


def _loose_name(person: Person) -> list[str]:
    return [name] if (name := squashed(person.name)) else []


def _one_word_name(person: Person) -> list[str]:
    return words if len(words := name_words(person.name)) == 1 else []


def _run_together(person: Person) -> set[str]:
    return run_together(person.name)
