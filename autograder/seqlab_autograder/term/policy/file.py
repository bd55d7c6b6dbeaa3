"""Reading and writing policy.ini. Every complaint names its line."""

import os
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from pathlib import Path
from typing import Any, TypeVar

from seqlab.atomic import write_atomically
from seqlab.errors import SeqlabError
from seqlab.text_files import read_text
from seqlab_autograder.course.folders import Course
from seqlab_autograder.term.policy.rules import Penalty, Policy, Rule
from seqlab_autograder.term.policy.times import is_length, parse_length, parse_time, parse_zone

FILE_NAME = "policy.ini"
VERSION = 1
_LARGEST_FILE = 1_000_000
_NUMBER = r"\d{1,6}(?:[.,]\d{1,2})?|\d{1,6}\.\d+"

T = TypeVar("T")


@dataclass(frozen=True)
class _Line:
    """A line of the form `key = value`."""

    section: str
    stage: str
    key: str
    value: str
    number: int
    path: Path

    @property
    def place(self) -> str:
        return f"{self.path}, line {self.number}"

    def read(self, parse: Callable[[str], T]) -> T:
        try:
            return parse(self.value)
        except SeqlabError as error:
            raise SeqlabError(f"{self.place}: {error}") from None


def write_default_policy(course: Course) -> None:
    """Write the commented policy file, unless the course has one."""
    path = course.root / FILE_NAME
    if not path.exists():
        write_atomically(path, _default_text())


def read_policy(course: Course) -> Policy:
    """The course's policy; without a file, no due times and no penalties."""
    path = course.root / FILE_NAME
    lines = list(_lines(_text(path), path, course.stages()))
    policy = _course_settings([line for line in lines if line.section == "course"])

    def moment(typed: str) -> datetime:
        return parse_time(typed, policy.zone)

    def extension(typed: str) -> timedelta | datetime:
        in_units = re.search(r"(?i)\b(week|day|hour|minute)s?\b", typed)
        is_time = len(typed) > 3 and not is_length(typed) and not in_units
        return moment(typed) if is_time else parse_length(typed)

    def rules(section: str, parse: Callable[[str], T]) -> tuple[Rule[T], ...]:
        chosen = [line for line in lines if line.section == section]
        return tuple(Rule(line.stage, line.key, line.read(parse), line.place) for line in chosen)

    policy = replace(
        policy,
        due_times={rule.stage: rule.value for rule in rules("due", moment)},
        extensions=rules("extensions", extension),
        handed_in=rules("handed in", moment),
        points=rules("points", _points),
    )
    for rule in policy.extensions:
        if isinstance(rule.value, datetime) and not rule.stage:
            raise SeqlabError(f"{rule.place}: a date needs its stage, as in [extensions STAGE].")
    return policy


def set_due(course: Course, stage: str, typed: str) -> datetime:
    """Record a due time, leaving the rest of the file as the instructor wrote it."""
    course.source(stage)
    due = parse_time(typed, read_policy(course).zone)
    path = course.root / FILE_NAME
    rows = _text(path).splitlines()
    entry = f"{stage} = {' '.join(typed.split())}"
    due_lines = [x for x in _lines(_text(path), path, course.stages()) if x.section == "due"]
    headings = [n for n, row in enumerate(rows, 1) if re.match(r"\s*\[\s*due\s*]", row.casefold())]
    if same := [line for line in due_lines if line.stage == stage]:
        rows[same[0].number - 1] = entry
    elif due_lines or headings:
        rows.insert(due_lines[-1].number if due_lines else headings[0], entry)
    else:
        rows += ["", "[due]", entry]
    write_atomically(path, "\n".join(rows) + "\n")
    return due


def _text(path: Path) -> str:
    if not path.exists():
        return _default_text()
    if path.stat().st_size > _LARGEST_FILE:
        raise SeqlabError(f"{path} is larger than 1 MB, which is too large for a policy.")
    return read_text(path)


def _default_text() -> str:
    template = Path(__file__).with_name("default.ini").read_text(encoding="utf-8")
    return template.format(zone=_local_zone())


def _local_zone() -> str:
    linked = Path("/etc/localtime").resolve().as_posix().partition("zoneinfo/")[2]
    name = os.environ.get("TZ", "").lstrip(":") or linked
    try:
        return str(parse_zone(name)) if "/" in name and not name.startswith("Etc/") else "UTC"
    except SeqlabError:
        return "UTC"


def _words(text: str) -> str:
    return " ".join(re.split(r"[\s_-]+", text.strip().casefold()))


def _lines(text: str, path: Path, stages: list[str]) -> Iterator[_Line]:
    def known_stage(typed: str) -> str:
        for stage in stages:
            if _words(stage) == _words(typed):
                return stage
        raise SeqlabError(f"{place}: the course has no stage {typed!r}: {', '.join(stages)}.")

    section, stage = "", ""
    seen: dict[tuple[str, str, str], int] = {}
    for number, row in enumerate(text.splitlines(), 1):
        place = f"{path}, line {number}"
        row = re.sub(r"(^|\s)[#;].*", "", row).strip()
        if not row:
            continue
        if row.startswith("["):
            heading = re.fullmatch(
                r"\[ ?(?:(course|due)|(extensions)|(extensions|points|handed in)[ .:]+(.+?)) ?]",
                _words(row),
            )
            if not heading:
                raise SeqlabError(
                    f"{place}: {row} is not one of [course], [due], [extensions], "
                    "[extensions STAGE], [points STAGE] and [handed in STAGE]."
                )
            section = heading[1] or heading[2] or heading[3]
            stage = known_stage(heading[4]) if heading[4] else ""
            continue
        pair = re.fullmatch(r"([^=:]+)[=:](.*)", row)
        if not pair or not section:
            raise SeqlabError(f"{place}: expected `name = value` under a [section]: {row[:60]!r}.")
        key, value = (part.strip().strip("\"'“”‘’").strip() for part in pair.groups())
        if section == "due" and is_length(value):
            raise SeqlabError(
                f"{place}: this line is under [due]. An extension needs its own heading above "
                "it, [extensions STAGE], with no # in front."
            )
        line = _Line(
            section, known_stage(key) if section == "due" else stage, key, value, number, path
        )
        same = (
            section,
            line.stage,
            _words(key) if section in ("course", "due") else key.casefold(),
        )
        if (earlier := seen.setdefault(same, number)) != number:
            raise SeqlabError(f"{place}: {key} is already set on line {earlier}.")
        if same[::2] == ("course", "version") and value != str(VERSION):
            raise SeqlabError(f"{place}: this seqlab reads version {VERSION} only; upgrade it.")
        if value:
            yield line


def _course_settings(lines: list[_Line]) -> Policy:
    settings: dict[str, tuple[str, Callable[[str], Any]]] = {
        "time zone": ("zone", parse_zone),
        "late penalty": ("penalty", _penalty),
        "largest penalty": ("largest_penalty", _share),
        "grace": ("grace", parse_length),
    }
    policy = Policy()
    for line in lines:
        key = _words(line.key).replace("timezone", "time zone")
        if key in settings:
            name, parse = settings[key]
            policy = replace(policy, **{name: line.read(parse)})
        elif key != "version":
            raise SeqlabError(f"{line.place}: {line.key!r} is not one of: {', '.join(settings)}.")
    return policy


def _points(typed: str) -> float:
    if not (found := re.fullmatch(rf"({_NUMBER})\s*(?:points?|pts?)?", typed.casefold())):
        raise SeqlabError(f"{typed!r} is not a number of points, such as 5 or 2.5.")
    return float(found[1].replace(",", "."))


def _share(typed: str) -> float:
    found = re.fullmatch(rf"({_NUMBER})\s*(?:%|per ?cent)|(0)", typed.casefold())
    if not found or (percent := _points(found[1] or found[2])) > 100:
        raise SeqlabError(f"{typed!r} is not a share from 0% to 100%, written with its % sign.")
    return percent / 100


def _penalty(typed: str) -> Penalty:
    if typed.casefold() == "none":
        return Penalty()
    found = re.fullmatch(r"(.*?)\s*(?:/|per|an?|each)\s*(week|day|hour)", typed.casefold())
    if found:
        return Penalty(_share(found[1]), parse_length(f"1 {found[2]}"))
    return Penalty(_share(typed))
