"""Mistakes in scores and costs that are too unusual to be tried in pairs."""

from seqlab_autograder.checks import rare

_MATCHES, _NOTHING = "len(set(wanted) & set(found))", "return 0.0, 0.0, 0.0"
_FOUND, _WANTED = "for found in predicted)", "for wanted in gold)"
_SCORES = "precision, recall, 2 * precision * recall / (precision + recall)"

SPAN_SCORES = [
    rare(
        "one label a place",
        "Of the gold spans with the same start and end, only the last can be matched.",
        (_MATCHES, "len(set({s[:2]: s for s in wanted}.values()) & set(found))"),
    ),
    rare(
        "no gold, no false alarms",
        "Sentences with no gold span are skipped, so their false alarms are not counted.",
        (_FOUND, "for wanted, found in zip(gold, predicted) if wanted)"),
    ),
    rare(
        "no prediction, no misses",
        "Sentences with no predicted span are skipped, so their misses are not counted.",
        (_WANTED, "for wanted, found in zip(gold, predicted) if found)"),
    ),
    rare(
        "either side empty",
        "Sentences with no span on one side are skipped, so their errors are not counted.",
        (_FOUND, "for wanted, found in zip(gold, predicted) if wanted)"),
        (_WANTED, "for wanted, found in zip(gold, predicted) if found)"),
    ),
    rare(
        "ends ignored",
        "A span with the right start and label counts as right wherever it ends.",
        (_MATCHES, "len({s[::2] for s in wanted} & {s[::2] for s in found})"),
    ),
    rare(
        "whole sentences",
        "Spans count as right only if their whole sentence is right.",
        (_MATCHES, "len(found) * (set(wanted) == set(found))"),
    ),
    rare(
        "last sentence only",
        "Only the last sentence is counted.",
        ("    right = ", "    gold, predicted = gold[-1:], predicted[-1:]\n    right = "),
    ),
    rare(
        "nothing scores 1",
        "A precision or recall whose denominator is 0 comes out as 1, not 0.",
        (
            _NOTHING,
            "return float(not any(predicted)), float(not any(gold)), float(not any(gold + "
            "predicted))",
        ),
    ),
    rare(
        "no spans is perfect",
        "With no spans on either side the scores are 1, but they should be 0.",
        (_NOTHING, "return (float(not any(gold + predicted)),) * 3"),
    ),
    rare(
        "percentages",
        "The scores are percentages, but should run from 0 to 1.",
        (_SCORES, f"[100 * x for x in ({_SCORES})]"),
    ),
    rare(
        "geometric mean",
        "F1 is the geometric mean of precision and recall, not the harmonic.",
        (_SCORES, "precision, recall, (precision * recall) ** 0.5"),
    ),
    rare(
        "sum at least 1",
        "F1's denominator is raised to 1, but precision plus recall may be a fraction.",
        ("(precision + recall)", "max(precision + recall, 1)"),
    ),
]

_MISS, _RIGHT = 'costs[:, tags.index("O")] = miss', "costs[t, tags.index(tag)] = 0"

RECALL_COSTS = [
    rare(
        "zero taken for false",
        "A `miss` of 0 is taken for no value, so a wrong O costs 1.",
        ("= miss", "= miss or 1"),
    ),
    rare("miss at least 1", "A `miss` below 1 is raised to 1.", ("= miss", "= max(miss, 1)")),
    rare(
        "O within a tag",
        'Any tag that holds the letter O is taken for "O".',
        ('tags.index("O")', '["O" in x for x in tags]'),
    ),
    rare(
        "only B missed",
        'A wrong "O" costs `miss` only at the first word of a span.',
        (_MISS, 'costs[[x[0] == "B" for x in gold], tags.index("O")] = miss'),
    ),
    rare(
        "both ways",
        "`miss` is charged for false alarms too, not only for misses.",
        (_MISS, f'{_MISS}\n    costs[[x == "O" for x in gold]] = miss'),
    ),
    rare(
        "label is enough",
        "A tag with the right label costs 0 even if its B or I is wrong.",
        (_RIGHT, "costs[t, [x[2:] == tag[2:] for x in tags]] = 0"),
    ),
    rare(
        "first word of a tag",
        "Only the first word with each gold tag gets its cost of 0.",
        ("costs[t,", "costs[gold.index(tag),"),
    ),
    rare(
        "whole columns",
        "A tag costs 0 at every word if it is right at any word.",
        ("costs[t,", "costs[:,"),
    ),
]
