"""The course's students, each with one id for the whole term."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import asdict, replace

from seqlab_autograder.course.folders import Course
from seqlab_autograder.term.stored import load_records, save_records
from seqlab_autograder.term.students.matching import Match, match_people
from seqlab_autograder.term.students.person import Person, given_name_first, name_words, squashed

_LONGEST_ID = 60


class Register:
    """Everyone met on a roster, in a download or in `submitted/`. Changes last once saved."""

    def __init__(self, course: Course) -> None:
        self._path = course.private / "students.json"
        known = load_records(self._path, lambda record: Person(**record))
        self.students = {student.id: student for student in known}
        for folder in sorted((course.root / "submitted").glob("*/")):
            if folder.name not in self.students and any(folder.iterdir()):
                keys = {"folder": folder.name}
                self.students[folder.name] = Person(folder.name, keys, id=folder.name)

    def save(self) -> None:
        save_records(self._path, [asdict(self.students[id]) for id in sorted(self.students)])

    def get(self, id: str) -> Person:
        return self.students.get(id) or Person(id=id)

    def match(self, people: Sequence[Person]) -> list[Match]:
        return match_people(people, list(self.students.values()))

    def admit(self, people: Sequence[Person]) -> list[Match]:
        """Find or make a student for each of these, who are all different people."""
        namesakes = Counter(squashed(person.name) for person in people)
        taken = {id.casefold() for id in self.students}
        admitted: list[Match] = []
        for person, match in zip(people, self.match(people)):
            if not person.keys and match.rivals:
                # Namesakes on a list with nothing else to tell them apart are interchangeable.
                used = {earlier.student.id for earlier in admitted if earlier.student}
                match = Match(next((r for r in match.rivals if r.id not in used), None))
            if match.student:
                student = _updated(match.student, person)
            else:
                shared = bool(match.rivals) or namesakes[squashed(person.name)] > 1
                student = replace(person, id=_new_id(person, shared, taken))
                taken.add(student.id.casefold())
            self.students[student.id] = student
            admitted.append(replace(match, student=student))
        return admitted

    def clear_roster(self) -> None:
        self.students = {id: replace(s, on_roster=False) for id, s in self.students.items()}

    def release_key(self, id: str, kind: str) -> None:
        """Take an identifier from a student, who is forgotten if it was all that named them."""
        student = self.students.pop(id)
        keys = {other: value for other, value in student.keys.items() if other != kind}
        if keys or student.on_roster:
            self.students[id] = replace(student, keys=keys)

    def called(self, typed: str) -> list[Person]:
        """Those whom an instructor may mean by an id, a login, an address or a full name."""
        wanted, name = typed.casefold(), squashed(typed)
        everyone = self.students.values()
        return (
            [s for s in everyone if s.id == typed]
            or [s for s in everyone if wanted in {s.id.casefold(), s.keys.get("canvas")}]
            or [s for s in everyone if wanted in s.handles()]
            or [s for s in everyone if given_name_first(s.name) == given_name_first(typed)]
            or [s for s in everyone if name and squashed(s.name) == name]
        )


def _updated(student: Person, person: Person) -> Person:
    """A roster spells a name better than a file name does."""
    renamed = person.name and (person.on_roster or not student.name)
    return replace(
        student,
        name=person.name if renamed else student.name,
        keys={**student.keys, **person.keys},
        section=person.section or student.section,
        on_roster=person.on_roster or student.on_roster,
    )


def _new_id(person: Person, name_is_shared: bool, taken: set[str]) -> str:
    """Safe as a folder name everywhere, and free of what nbgrader reads as a pattern."""
    keys = person.keys
    handle = keys.get("login") or keys.get("id") or keys.get("folder") or person.email
    handle = handle.partition("@")[0]
    if re.fullmatch(r"\w([\w.-]*\w)?", handle):
        stem = handle[:_LONGEST_ID]
    else:
        number = keys.get("canvas") or keys.get("brightspace") or keys.get("sis", "")
        number = number or (min(keys.values(), default="") if name_is_shared else "")
        words = "-".join(name_words(handle or person.name))[:_LONGEST_ID]
        stem = "-".join(filter(None, [words, squashed(number)[:20]])) or "student"
    choices = (f"{stem}-{count}" if count > 1 else stem for count in range(1, len(taken) + 2))
    return next(id for id in choices if id.casefold() not in taken)
