"""A student's companion in one notebook: the checks, and what is done and left."""

import os
from collections.abc import Sequence
from dataclasses import replace
from html import escape
from pathlib import Path
from typing import Any

from seqlab.checks.cards import fill
from seqlab.checks.diagnosis import diagnose
from seqlab.checks.observation import observe
from seqlab.checks.suite import SECONDS, visible_suites
from seqlab.checks.verdict import LOOKS, Status, Verdict
from seqlab.errors import SeqlabError


class Lab:
    """Checks the functions in `namespace`, as they are at the moment of each call."""

    def __init__(self, stage: str, namespace: dict[str, Any]) -> None:
        self._stage, self._namespace = stage, namespace
        self._suites = visible_suites(stage)
        self._checked: dict[str, tuple[list[Any], Verdict]] = {}

    @property
    def exercises(self) -> list[str]:
        return list(self._suites)

    def verdict(self, name: str) -> Verdict:
        """Run the visible checks of one exercise."""
        if name not in self._suites:
            raise SeqlabError(f"{self._stage} has no exercise {name!r}: {', '.join(self._suites)}.")
        suite = self._suites[name]
        run = observe(self._namespace, name, suite.calls, SECONDS)
        verdict = diagnose(suite, run)
        earlier = self.exercises[: self.exercises.index(name)]
        helpers = [each for each in earlier if each in run.reads and each not in suite.forbids]
        if not verdict.passed and (broken := self._failing(helpers)):
            note = (
                f"It calls `{broken[0]}`, which does not pass yet: mend that first. "
                f"When you hand in, {name} is marked with a correct one in its place."
            )
            verdict = Verdict(name, "wrong", note=note)
        self._checked[name] = (self._definitions(), verdict)
        return verdict

    def check(self, name: str) -> None:
        """Show whether the exercise passes, and if not, why."""
        verdict = self.verdict(name)
        _show(verdict.text(), verdict.html())
        if not verdict.passed and os.environ.get("NBGRADER_EXECUTION") == "validate":
            raise AssertionError(verdict.text())  # the only failure that Validate can see

    def ready(self, *names: str) -> bool:
        """Whether these exercises pass. If not, say what the cell is waiting for."""
        return _go_ahead(self._failing(names), "pass")

    def started(self, *names: str) -> bool:
        """Whether these exercises are begun, right or wrong."""
        blank = [name for name in names if self._recent(name).status == "not started"]
        return _go_ahead(blank, "be written")

    def progress(self) -> None:
        """Show what is done and what is left."""
        _summarise([self.verdict(name) for name in self._suites], "")

    def check_saved_file(self, path: str | Path | None = None) -> None:
        """Run the saved notebook afresh, as the grader will, and show what passes there."""
        from seqlab.hand_in import check_saved_file

        try:
            verdicts = check_saved_file(self._stage, Path(path) if path else None)
        except SeqlabError as error:
            print(error)
            return
        _summarise(verdicts, " in the saved file")
        for verdict in verdicts:
            if not verdict.passed and self._recent(verdict.name).passed:
                warning = (
                    "It passes here, but not in the saved file. Save the notebook and run this "
                    "again; if it still fails, it leans on a cell that was deleted or changed."
                )
                warned = replace(verdict, status="wrong", note=f"{warning}\n{verdict.note}".strip())
                _show(warned.text(), warned.html())

    def _definitions(self) -> list[Any]:
        values = self._namespace.values()
        return [
            v for v in values if callable(v) and getattr(v, "__globals__", 0) is self._namespace
        ]

    def _recent(self, name: str) -> Verdict:
        """The last verdict, if it was a pass and no function has been defined again since."""
        if name not in self._suites:  # the instructor dropped the exercise, and may give its code
            return Verdict(name, "right" if name in self._namespace else "not started")
        definitions, verdict = self._checked.get(name, ([], None))
        now = self._definitions()
        if verdict and verdict.passed and all(function in now for function in definitions):
            return verdict
        return self.verdict(name)

    def _failing(self, names: Sequence[str]) -> list[str]:
        return [name for name in names if not self._recent(name).passed]


def _go_ahead(awaited: Sequence[str], event: str) -> bool:
    if awaited:
        print(f"This cell waits for {', '.join(awaited)} to {event}. Run it again then.")
    return not awaited


def _summarise(verdicts: Sequence[Verdict], where: str) -> None:
    passed = sum(verdict.passed for verdict in verdicts)
    headline = f"{passed} of {len(verdicts)} exercises pass{where}."
    lines, rows = [headline], ""
    for verdict in verdicts:
        colour, sign = LOOKS[verdict.status]
        lines.append(f"{sign} {verdict.headline}")
        rows += fill("row", colour=colour, sign=sign, text=escape(verdict.headline))
    status: Status = "right" if passed == len(verdicts) else "not started"
    colour, sign = LOOKS[status]
    _show("\n".join(lines), fill("card", colour=colour, sign=sign, headline=headline, body=rows))


def _show(text: str, html: str) -> None:
    try:
        from IPython import get_ipython
        from IPython.display import display
    except ImportError:
        print(text)
        return
    if get_ipython():
        display({"text/plain": text, "text/html": html}, raw=True)
    else:
        print(text)
