"""Mistakes with B/I/O tags that are too unusual to be tried in pairs."""

from seqlab_autograder.checks import Mistake, rare

_B, _I, _TAGS = '"B-" + label', '"I-" + label', "return tags"


def _labelled(name: str, cause: str, label: str) -> Mistake:
    return rare(name, cause, (_B, f'"B-" + {label}'), (_I, f'"I-" + {label}'))


SPANS_TO_TAGS = [
    rare(
        "no hyphen",
        "The hyphen between the letter and the label is missing.",
        ('"B-"', '"B"'),
        ('"I-"', '"I"'),
    ),
    _labelled(
        "label in capitals",
        "The label is put in capitals, but should stay as it is.",
        "label.upper()",
    ),
    _labelled("label cut", "A label is cut short at its own hyphen.", 'label.split("-")[0]'),
    rare(
        "B only after a span",
        "B- is used only where a span touches one with its label, but every span opens with it.",
        (_B, '("B-" if (start, label) in [s[1:] for s in spans] else "I-") + label'),
    ),
    rare(
        "I after any span",
        "A span that touches the one before it opens with I-, not B-.",
        (_B, '("I-" if start in [s[1] for s in spans] else "B-") + label'),
    ),
    rare(
        "ends with the last span",
        "The words after the last span get no tags.",
        ("* length", "* max([s[1] for s in spans], default=0)"),
    ),
    rare(
        "one-word spans skipped",
        "A span of one word is left as O.",
        ("in spans:", "in [s for s in spans if s[1] > s[0] + 1]:"),
    ),
    rare(
        "one I only",
        "Only the second word of a span gets I-.",
        ("+ 1, end)", "+ 1, min(end, start + 2))"),
    ),
    rare(
        "one span a label",
        "Of the spans that share a label, only the last is tagged.",
        ("in spans:", "in {s[2]: s for s in spans}.values():"),
    ),
]

_LABEL, _SAME, _TOUCHES = "tag[2:]", "spans[-1][2] == label", "spans[-1][1] == t"
_OPENS = '(kind == "I" and not strict)'
_EATEN = "The prefix is stripped as a set of letters, which eats a label's own B or I too."
_PART = "Labels are compared only in part, so one is taken for another that {} it."

TAGS_TO_SPANS = [
    rare("left stripped", _EATEN, (_LABEL, 'tag.lstrip("BI-")')),
    rare("stripped", _EATEN, (_LABEL, 'tag.strip("BI-")')),
    rare(
        "prefix replaced",
        "B- and I- are removed from inside a label too, not only from the front of the tag.",
        (_LABEL, 'tag.replace("B-", "").replace("I-", "")'),
    ),
    rare("hyphen kept", "The label still has the prefix's hyphen in front.", (_LABEL, "tag[1:]")),
    rare(
        "stray leaves the span open",
        "A stray that is read as O does not close the open span, so a later I- continues it.",
        (_TOUCHES, '"O" not in tags[spans[-1][1] : t]'),
    ),
    rare(
        "open label's ending",
        _PART.format("ends with"),
        (_SAME, "spans[-1][2].endswith(label)"),
        ("[0], t + 1, label)", "[0], t + 1, spans[-1][2])"),
    ),
    rare(
        "new label's ending",
        _PART.format("ends with"),
        (_SAME, "label.endswith(spans[-1][2])"),
        ("[0], t + 1, label)", "[0], t + 1, spans[-1][2])"),
    ),
    rare(
        "stray never continued",
        "A stray that is read as B- opens a span that the next I- cannot continue.",
        (_SAME, f'{_SAME} and tags[spans[-1][0]][0] == "B"'),
    ),
    rare(
        "second stray opens",
        "In strict mode, a stray counts as in a span, so the I- after it opens one.",
        (_OPENS, '(kind == "I" and (not strict or t > 0 and tags[t - 1] == tag))'),
    ),
    rare(
        "stray only after O",
        "When `strict` is false, a stray that follows another label's span opens no span.",
        ("not strict", 'not strict and (t == 0 or tags[t - 1] == "O")'),
    ),
    rare(
        "label change opens",
        "In strict mode, a stray straight after another label's span still opens a span.",
        ("not strict", f"(not strict or spans and {_TOUCHES})"),
    ),
    rare(
        "first stray dropped",
        "When `strict` is false, a stray at the first word opens no span.",
        ("not strict", "not strict and t > 0"),
    ),
    rare(
        "one-word spans lost",
        "A span of one word is lost.",
        ("return spans", "return [s for s in spans if s[1] > s[0] + 1]"),
    ),
    rare(
        "I only after B",
        "An I- tag continues a span only straight after its B-.",
        (_TOUCHES, "spans[-1][0] == t - 1"),
    ),
]

_STRAY, _OWN = 'before not in ("B-" + tag[2:], tag)', "for a, before in enumerate(tags):"
_TABLES = "return transition, start, stop"


def _forbidding(name: str, cause: str, step: str) -> Mistake:
    banned = f"np.array([[{step} for y in tags] for x in tags])"
    return rare(name, cause, (_TABLES, f"transition[{banned}] = -np.inf\n    {_TABLES}"))


BIO_CONSTRAINTS = [
    rare("label ends the tag", _PART.format("ends with"), (_STRAY, "not before.endswith(tag[2:])")),
    rare(
        "label starts the label",
        _PART.format("starts with"),
        (_STRAY, "not before[2:].startswith(tag[2:])"),
    ),
    rare("label within the tag", _PART.format("holds"), (_STRAY, "tag[2:] not in before")),
    rare(
        "B taken to be listed",
        "It looks for each I- tag's B- tag in the list, which need not hold it.",
        (_OWN, f'tags.index("B" + tag[1:])\n            {_OWN}'),
    ),
    rare(
        "O taken to be listed",
        'It looks for "O" in the list, which need not hold it.',
        (_TABLES, f'tags.index("O")\n    {_TABLES}'),
    ),
    rare(
        "B taken to be next door",
        "An I- tag's B- tag is taken to stand just before it, but the tags come in any order.",
        (_STRAY, "a not in (b - 1, b)"),
    ),
    rare(
        "I- anywhere",
        "A tag is taken for an I- tag when its label holds I-.",
        ('tag.startswith("I-")', '"I-" in tag'),
        (_STRAY, "before[2:] != tag[2:]"),
    ),
    rare(
        "any I after I",
        "An I- tag may follow an I- tag with another label.",
        (_STRAY, f'before[0] != "I" and {_STRAY}'),
    ),
    rare(
        "any I after B",
        "An I- tag may follow a B- tag with another label.",
        (_STRAY, f'before[0] != "B" and {_STRAY}'),
    ),
    _forbidding(
        "no B after B",
        "A B- tag may not follow a B- tag, but spans of one word can touch.",
        'x[0] == y[0] == "B"',
    ),
    _forbidding(
        "no touching",
        "A B- tag may only follow O, but spans can touch.",
        'x != "O" and y[0] == "B"',
    ),
    _forbidding(
        "no touching twins",
        "A B- tag may not follow a span with its own label, but such spans can touch.",
        'y[0] == "B" and x[1:] == y[1:]',
    ),
    rare(
        "start with B only",
        "A sentence may not start with O.",
        (_TABLES, 'return transition, [0 if x[0] == "B" else -np.inf for x in tags], stop'),
    ),
]
