"""The files that a student's code may read: Python and its packages, less our two private ones."""

import sys
from collections.abc import Iterator
from pathlib import Path

from landlockpy import AccessFS, Ruleset

import seqlab
from seqlab_autograder.course.folders import CONFIG
from seqlab_autograder.running import PRIVATE_PACKAGES

_SYSTEM = """
    /lib /lib64 /usr/lib /usr/lib64 /usr/local/lib /usr/share/fonts /usr/share/zoneinfo
    /etc/ld.so.cache /etc/localtime /etc/mime.types /sys/devices/system/cpu /dev/urandom
"""
_IN_SCRATCH = (
    AccessFS.READ_FILE
    | AccessFS.READ_DIR
    | AccessFS.WRITE_FILE
    | AccessFS.TRUNCATE
    | AccessFS.MAKE_REG
    | AccessFS.MAKE_DIR
    | AccessFS.REMOVE_FILE
    | AccessFS.REMOVE_DIR
    | AccessFS.REFER
)


def build_ruleset(scratch: Path, corpus: Path | None) -> Ruleset:
    """Everything not granted here is refused."""
    roots = _existing([*_installation(), Path(seqlab.__file__).parent, *filter(None, [corpus])])
    packages = _existing(_private_packages(roots))
    places = _existing([*_checkout(), *_courses(roots, corpus)])
    ruleset = Ruleset()
    for root in roots:
        for path, access in _grants(root, packages, places):
            ruleset.allow_path(path, access)
    ruleset.allow_path("/dev/null", AccessFS.READ_FILE | AccessFS.WRITE_FILE | AccessFS.TRUNCATE)
    ruleset.allow_path(scratch, _IN_SCRATCH)
    return ruleset


def _existing(paths: Iterator[Path] | list[Path]) -> set[Path]:
    found = set()
    for path in paths:
        try:
            found.add(path.resolve(strict=True))
        except OSError:
            continue
    return found


def _installation() -> Iterator[Path]:
    yield from map(Path, _SYSTEM.split())
    yield from map(Path, filter(None, sys.path))
    # Not the prefixes themselves: a course may have been made inside the environment.
    yield from (Path(prefix, "lib") for prefix in (sys.prefix, sys.base_prefix))
    for name, module in list(sys.modules.items()):
        if name.startswith("__editable__"):  # setuptools keeps these packages off the path
            yield from map(Path, getattr(module, "MAPPING", {}).values())


def _private_packages(roots: set[Path]) -> Iterator[Path]:
    """Every installed copy, also in an environment that this one was made from."""
    yield Path(__file__).parents[2]
    for root in roots:
        for folder in (root, *root.glob("python3*/*-packages"), *root.glob("*-packages")):
            yield from (folder / name for name in PRIVATE_PACKAGES)


def _checkout() -> list[Path]:
    checkout = Path(__file__).parents[4]
    if not (checkout / "solutions" / "seqlab_solutions").is_dir():
        return []
    return [checkout, *(checkout / name for name in ("notebooks", "solutions", "autograder"))]


def _courses(roots: set[Path], corpus: Path | None) -> Iterator[Path]:
    """Courses that a readable folder might hold, as when `PYTHONPATH` names a home folder."""
    candidates = [*roots, *(corpus.parents if corpus else ())]
    yield from (folder for folder in candidates if any(folder.glob(CONFIG)))
    for root in roots:
        yield from (config.parent for config in root.glob(f"*/{CONFIG}"))


def _grants(path: Path, packages: set[Path], places: set[Path]) -> Iterator[tuple[Path, AccessFS]]:
    """Landlock can only grant, so a folder that holds something hidden is granted in pieces."""
    if path in places or any(path.is_relative_to(package) for package in packages):
        return
    holds_place = any(place.is_relative_to(path) for place in places)
    if not holds_place and not any(package.is_relative_to(path) for package in packages):
        yield path, AccessFS.READ_FILE | (AccessFS.READ_DIR if path.is_dir() else AccessFS.NONE)
        return
    if not holds_place:
        yield path, AccessFS.READ_DIR  # imports list folders; our packages' file names are public
    for child in path.iterdir():
        if not child.is_symlink():
            yield from _grants(child, packages, places)
