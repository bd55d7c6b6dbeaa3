"""Text made safe and readable for a feedback page."""

import html
import keyword
import re
from functools import lru_cache

import mistune
from markupsafe import Markup, escape

_MOST_SHOWN = 20_000  # characters of one answer

# Pygments would take longer than all the rest of the page. An unclosed string matches too,
# so that no text is scanned twice.
_TOKEN = re.compile(
    r"(?P<remark>#[^\n]*|\"{3}.*?(?:\"{3}|\Z)|'{3}.*?(?:'{3}|\Z))"
    r"|(?P<string>\"(?:\\.|[^\"\\\n])*+\"?|'(?:\\.|[^'\\\n])*+'?)"
    rf"|(?P<keyword>\b(?:{'|'.join(keyword.kwlist)})\b)"
    r"|(?P<number>\b\d[\w.]*)",
    re.DOTALL,
)
_MARKDOWN = mistune.create_markdown(escape=True)


def cut(text: str) -> str:
    more = len(text) - _MOST_SHOWN
    return f"{text[:_MOST_SHOWN]}\n… and {more:,} more characters" if more > 0 else text


def code(source: str) -> list[Markup]:
    """The lines of a cell, coloured."""
    # Escaping first is safe: no token starts or ends inside `&lt;`, `&gt;` or `&amp;`.
    escaped = html.escape(cut(source.rstrip()), quote=False)
    return [Markup(line) for line in _TOKEN.sub(_coloured, escaped).split("\n")]


def _coloured(token: re.Match[str]) -> str:
    lines = token.group().split("\n")
    return "\n".join(f'<span class="{token.lastgroup}">{line}</span>' for line in lines)


def prose(text: str) -> Markup:
    """Plain text, with `names` set as code."""
    parts = cut(text).split("`")
    if len(parts) % 2 == 0:
        return escape(cut(text))
    styled = (Markup("<code>{}</code>").format(p) if i % 2 else p for i, p in enumerate(parts))
    return Markup().join(styled)


@lru_cache(maxsize=64)
def question(markdown: str) -> Markup:
    """The instructor's question, without its heading and its folded hints."""
    lines = markdown.partition("<details")[0].splitlines()
    return Markup(_MARKDOWN("\n".join(line for line in lines if not line.startswith("#"))))
