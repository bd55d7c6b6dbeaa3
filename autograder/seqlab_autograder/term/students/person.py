"""A student as one source describes them, and how two descriptions compare."""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass, field

# Kinds of identifier, the most trusted first. A Moodle participant number ranks below them all.
KINDS = ("canvas", "brightspace", "sis", "login", "id", "email", "folder")
_HANDLES = ("login", "id", "sis", "email", "folder")


def participant_kind(stage: str) -> str:
    """Moodle numbers the same student anew for each assignment."""
    return f"moodle {stage}"


@dataclass(frozen=True)
class Person:
    name: str = ""
    keys: Mapping[str, str] = field(default_factory=dict)  # identifier by kind
    section: str = ""
    on_roster: bool = False
    id: str = ""  # the folder under submitted/, once the register has given one

    @property
    def email(self) -> str:
        return self.keys.get("email", "")

    @property
    def label(self) -> str:
        named = self.name and squashed(self.name) not in squashed(self.id)
        return f"{self.id} ({self.name})" if named else self.id

    def handles(self) -> set[str]:
        """What a folder of this student's work might be called."""
        handles = {self.keys.get(kind, "") for kind in _HANDLES} | {self.email.partition("@")[0]}
        return {handle.casefold() for handle in handles if handle}

    def contradicts(self, other: "Person") -> bool:
        """Whether the most trusted identifier that both have says that they are two."""
        shared = sorted(self.keys.keys() & other.keys.keys(), key=rank)
        if not shared or shared[0] != "folder":
            return bool(shared) and self.keys[shared[0]] != other.keys[shared[0]]
        return squashed(self.keys["folder"]) != squashed(other.keys["folder"])


def rank(kind: str) -> int:
    return KINDS.index(kind) if kind in KINDS else len(KINDS)


def given_name_first(name: str) -> str:
    family, _, given = unicodedata.normalize("NFC", name).partition(",")
    return " ".join(f"{given} {family}".casefold().split())


def name_words(name: str) -> list[str]:
    """In lower case, without accents or apostrophes, which platforms drop from file names."""
    letters = unicodedata.normalize("NFKD", given_name_first(name))
    plain = unicodedata.normalize("NFC", re.sub("[\u0300-\u036f'’`]", "", letters))
    return "".join(c if unicodedata.category(c)[0] in "LMN" else " " for c in plain).split()


def squashed(name: str) -> str:
    return "".join(name_words(name))


def run_together(name: str) -> set[str]:
    """The name as Canvas may spell it in a file name: one word, with the family name first."""
    words = name_words(name)
    return {"".join(words[cut:] + words[:cut]) for cut in range(len(words))}
