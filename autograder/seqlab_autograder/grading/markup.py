"""Text made safe and readable for the feedback and the class report."""

import html
import keyword
import re
from collections.abc import Callable
from functools import lru_cache
from pathlib import Path

import mistune
from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup, escape

from seqlab.wording import number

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


def templates_beside(module_file: str, **filters: Callable[..., object]) -> Environment:
    """The templates in the `templates` folder beside a module. They escape what they are given."""
    environment = Environment(
        loader=FileSystemLoader(Path(module_file).with_name("templates")),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    environment.filters.update(filters, number=number, prose=prose, cut=cut)
    return environment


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
