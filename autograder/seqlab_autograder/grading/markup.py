"""Text made safe and readable for a feedback page."""

from functools import lru_cache

import mistune
from markupsafe import Markup, escape
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers.python import PythonLexer

_MOST_SHOWN = 20_000  # characters of one answer
_MOST_COLOURED = 5_000

_LEXER = PythonLexer(stripnl=False)
_FORMATTER = HtmlFormatter(nowrap=True)
_MARKDOWN = mistune.create_markdown(escape=True)


def cut(text: str) -> str:
    more = len(text) - _MOST_SHOWN
    return f"{text[:_MOST_SHOWN]}\n… and {more:,} more characters" if more > 0 else text


def code(source: str) -> list[Markup]:
    """The lines of a cell, coloured."""
    source = cut(source.rstrip())
    if len(source) > _MOST_COLOURED:
        return [escape(line) for line in source.split("\n")]
    return [Markup(line) for line in highlight(source, _LEXER, _FORMATTER).split("\n")[:-1]]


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
