"""How each platform names a student's file, and so whose it is."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from itertools import takewhile

from seqlab_autograder.term.collecting.archive import Parts
from seqlab_autograder.term.collecting.download import File
from seqlab_autograder.term.policy.times import platform_clock
from seqlab_autograder.term.students.person import Person, participant_kind

FOLDERS = "plain folders"

_WRAPPER = re.compile("submi|download|hand.?in", re.IGNORECASE)
_LABEL = re.compile(
    r"(?i)(?:^|[ _-])(?:(?:lab|hw|homework|assignment|stage)[ _-]?\d{1,2}|v\d|final)(?=$|[ _-])"
)
_ATTEMPT = re.compile(r"(attempt|try|v|version|final|draft|old|new)[ _-]?\d*", re.IGNORECASE)


@dataclass(frozen=True)
class Origin:
    """What a file's path says about it."""

    name: str
    kind: str
    identifier: str
    return_prefix: str = ""
    order: int = 0
    clock: datetime | None = None
    flagged_late: bool = False
    loose: bool = False  # in no folder, so that only its own name says whose it is

    @property
    def person(self) -> Person:
        return Person(self.name, {self.kind: self.identifier})


def _canvas(part: str, stage: str) -> Origin | None:
    found = re.fullmatch(
        r"(?P<prefix>(?P<name>\w*?)(?P<late>(?:^|_)(?:LATE|late))?"
        r"(?:(?:^|_)anon_(?P<hidden>[A-Za-z0-9]{5})|_(?P<user>\d+))_)"
        r"(?:(?:question_\d+_)?(?P<attachment>\d+)_.+|(?:text|link)\.html)",
        part,
    )
    if not found:
        return None
    attachment = found["attachment"] or ""
    return Origin(
        found["name"].replace("_", " ") or f"anon {found['hidden']}",
        f"canvas {stage}" if found["hidden"] else "canvas",
        found["hidden"] or found["user"],
        f"{found['prefix']}{attachment}_" if attachment else "",
        order=int(attachment or 0),
        flagged_late=bool(found["late"]),
    )


def _moodle(part: str, stage: str) -> Origin | None:
    found = re.fullmatch(r"(.*)_(\d+)_assignsubmission_(?:file|onlinetext)(?:_.*)?", part)
    if not found:
        return None
    # Moodle splits the name of a returned file at its underscores.
    name = found[1].replace("_", " ")
    prefix = f"{name}_{found[2]}_assignsubmission_file_/"
    return Origin(name, participant_kind(stage), found[2], prefix)


def _blackboard(part: str, stage: str) -> Origin | None:
    found = re.fullmatch(r"(.+?)_attempt_(2\d{3}(?:-\d\d){5})(?:[_.].*)?", part)
    if not found:
        return None
    try:
        clock = datetime.strptime(found[2], "%Y-%m-%d-%H-%M-%S")
    except ValueError:
        return None
    # The login still has the assignment's title before it: see `_without_title`.
    return Origin("", "login", found[1], order=_order(clock), clock=clock)


def _brightspace(part: str, stage: str) -> Origin | None:
    found = re.fullmatch(r"((\d+)-\d+ - (.+?) - ((?:(?! - ).)*\d{4}(?:(?! - ).)*))( - .+)?", part)
    if not found:
        return None
    clock = platform_clock(found[4])
    prefix = found[1] + (" - " if found[5] else "/")
    return Origin(found[3], "brightspace", found[2], prefix, _order(clock), clock)


def _order(clock: datetime | None) -> int:
    return int(f"{clock:%Y%m%d%H%M%S}") if clock else 0


# Canvas comes last, as its pattern is the loosest.
_PLATFORMS: dict[str, Callable[[str, str], Origin | None]] = {
    "Moodle": _moodle,
    "Blackboard": _blackboard,
    "Brightspace": _brightspace,
    "Canvas": _canvas,
}


Origins = dict[Parts, Origin | None]


def recognise(files: Sequence[File], stages: Sequence[str], stage: str) -> tuple[str, Origins]:
    """The platform that made the download, and the origin of each file."""
    paths = [file.path for file in files if not file.debris]
    telling = [file.path for file in files if file.digest] or paths
    depth = _wrapping(telling, stages)
    votes = Counter(map(_platform_of, sorted({path[depth] for path in telling})))
    platform = max(votes, key=lambda name: (votes[name], name != FOLDERS), default=FOLDERS)
    read = _PLATFORMS.get(platform)
    origins: Origins = dict.fromkeys(file.path for file in files)
    for path in paths:
        if path[:depth] == telling[0][:depth] and (rest := path[depth:]):
            origins[path] = read(rest[0], stage) if read else _plain(rest, stages)
    if platform == "Blackboard":
        receipts = {file.path: file.first_line for file in files if file.first_line}
        origins = _without_title(origins, stages, receipts)
    return platform, origins


def _platform_of(part: str) -> str:
    return next((name for name, read in _PLATFORMS.items() if read(part, "")), FOLDERS)


def _shared_start(sequences: Iterable[Sequence[str]]) -> list[str]:
    return [column[0] for column in takewhile(lambda c: len(set(c)) == 1, zip(*sequences))]


def _wrapping(paths: Sequence[Parts], stages: Sequence[str]) -> int:
    """How many folders or zips enclose the whole download, and so name no student."""
    deepest = len(_shared_start(path[:-1] for path in paths))
    depth = 0
    for level in range(deepest):
        folder, inside = paths[0][level], {path[level + 1 :] for path in paths}
        if _platform_of(folder) != FOLDERS:
            break
        owners = {origin.identifier for path in inside if (origin := _plain(path, stages))}
        if (
            any(_platform_of(path[0]) != FOLDERS for path in inside)
            or len({owner for owner in owners if not _ATTEMPT.fullmatch(owner)}) > 1
            or (
                owners
                and depth == level
                and (_WRAPPER.search(folder) or not _owner(folder, stages))
            )
        ):
            depth = level + 1
    return depth


def _plain(path: Parts, stages: Sequence[str]) -> Origin | None:
    """A folder for each student, or one file each that is named for them."""
    name = path[0]
    if len(path) == 1 or name.casefold().endswith(".zip"):
        name = _owner(
            re.sub(r"(\.(ipynb|txt|json|zip|pdf|html?|py))+$", "", name, flags=re.I), stages
        )
    elif name in stages:
        name = ""
    return Origin(name, "folder", name, loose=len(path) == 1) if name else None


def _owner(name: str, stages: Sequence[str]) -> str:
    """What is left of a file's name without the stage and the marks of a copy or a version."""
    for words in ("copy of", *stages):
        name = re.sub("[ _-]?".join(map(re.escape, re.split("[ _]", words))), "", name, flags=re.I)
    name = re.sub(r"(?i)\(\d+\)|[ -]+copy ?\d*$|^untitled\d*$", "", name).strip(" _-.")
    name = _LABEL.sub("", name).strip(" _-.")
    return "" if re.fullmatch(r"\d{1,2}", name) else name


def _without_title(
    origins: Origins, stages: Sequence[str], receipts: Mapping[Parts, str]
) -> Origins:
    """Blackboard joins title and login with an underscore, and either may hold more of them."""
    joined = {origin.identifier for origin in origins.values() if origin}
    title = "_".join(_shared_start(name.split("_")[:-1] for name in joined))
    title = next((title.partition(s)[0] + s for s in stages if f"{s}_" in title), title)
    names = {}
    for path, receipt in receipts.items():
        origin, said = origins[path], re.match(r"[^:\n]+: *(.*) \((\S+)\)", receipt)
        if origin and said and origin.identifier.endswith(f"_{said[2]}"):
            title = origin.identifier.removesuffix(f"_{said[2]}")
            names[origin.identifier] = said[1]

    def of_student(origin: Origin) -> Origin:
        login = origin.identifier.removeprefix(f"{title}_").casefold()
        return replace(origin, name=names.get(origin.identifier, ""), identifier=login)

    return {path: origin and of_student(origin) for path, origin in origins.items()}
