"""What a check concluded about one answer."""

import re
from dataclasses import dataclass
from html import escape
from textwrap import indent
from typing import Any, Literal

from seqlab.checks.cards import fill

Status = Literal["right", "wrong", "not started"]
LOOKS = {"right": ("#009e73", "✓"), "wrong": ("#d55e00", "✗"), "not started": ("#8a8f98", "○")}


@dataclass(frozen=True)
class Witness:
    """An input that an answer gets wrong, as text for a person."""

    size: str  # "1 word, 2 tags"
    code: str  # assignments and a call, ready to paste
    got: str
    expected: str
    difference: str = ""  # where the two part, if that is hard to see

    @property
    def comparison(self) -> str:
        lines = [f"you got   {self.got}", f"expected  {self.expected}", self.difference]
        return "\n".join(filter(None, lines))

    def text(self) -> str:
        body = f"{self.code}\n\n{self.comparison}"
        return f"{self.heading}:\n{indent(body, '    ')}"

    @property
    def heading(self) -> str:
        return "Smallest input that shows it" + (f" ({self.size})" if self.size else "")


@dataclass(frozen=True)
class Verdict:
    name: str
    status: Status
    cause: str = ""  # set only when the evidence bears it out
    mistake: str = ""  # the cause's short name: a catalogued mistake or a general rule
    note: str = ""  # any other fact worth telling, such as the line that raised an error
    witness: Witness | None = None
    behaviour: str = ""  # equal for answers that are wrong in the same way

    @classmethod
    def from_plain(cls, fields: dict[str, Any]) -> "Verdict":
        """The reverse of `dataclasses.asdict`."""
        witness: Any = fields["witness"] and Witness(**fields["witness"])
        return cls(**fields | {"witness": witness})

    @property
    def passed(self) -> bool:
        return self.status == "right"

    @property
    def headline(self) -> str:
        ending = {"right": "passes", "wrong": "is not right yet", "not started": "is not started"}
        return f"{self.name} {ending[self.status]}."

    def text(self) -> str:
        cause = self.cause and f"Likely cause: {self.cause}"
        witness = self.witness.text() if self.witness else ""
        return "\n".join(filter(None, [self.headline, cause, self.note, witness]))

    def html(self) -> str:
        """A card that needs no style sheet and reads on light and dark pages."""
        body = fill("cause", cause=_prose(self.cause)) if self.cause else ""
        body += "".join(fill("note", note=_prose(line)) for line in self.note.splitlines())
        if self.witness:
            texts = ("heading", "code", "comparison")
            body += fill("witness", **{key: escape(getattr(self.witness, key)) for key in texts})
        colour, sign = LOOKS[self.status]
        return fill("card", colour=colour, sign=sign, headline=escape(self.headline), body=body)


def _prose(text: str) -> str:
    return re.sub(r"`([^`]+)`", r"<code>\1</code>", escape(text))
