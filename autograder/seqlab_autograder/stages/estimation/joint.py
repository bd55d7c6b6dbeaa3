"""The probability of words and tags together."""

import numpy as np

from seqlab_autograder.checks import Case, Close, Draw, Exercise, counted, edit, rare
from seqlab_autograder.stages.repetition import repetitive
from seqlab_solutions.estimation import joint_probability


def tagged_sentence(draw: Draw, T: int = 0, zeros: float = 0.0, square: bool = False) -> Case:
    T, K = T or draw.size(2, 6), draw.size(2 if square else 1, 4)
    V = K if square else draw.size(1, 5)
    columns = draw.several(range(V), T)
    arguments = {
        "columns": columns,
        "path": draw.several(range(K), T),
        "lexicon": draw.probabilities((K, V), zeros),
        "transition": draw.probabilities((K, K), zeros),
        "start": draw.probabilities(K, zeros),
        "stop": draw.probabilities(K, zeros),
    }
    traits = {
        "there is one word": T == 1,
        "a factor is 0": joint_probability(**arguments) == 0,  # type: ignore[arg-type]
        "a word is repeated": len(set(columns)) < T,
        "the probability is tiny": T > 20,
    }
    return Case(arguments, f"{counted(T, 'word')}, {counted(K, 'tag')}", traits)


def in_story_order(
    columns: list[int],
    path: list[int],
    lexicon: np.ndarray,
    transition: np.ndarray,
    start: np.ndarray,
    stop: np.ndarray,
) -> float:
    product, choices = 1.0, start
    for t in range(len(path)):
        product *= choices[path[t]] * lexicon[path[t]][columns[t]]
        choices = transition[path[t]]
    return product * stop[path[-1]]


def through_logs(
    columns: list[int],
    path: list[int],
    lexicon: np.ndarray,
    transition: np.ndarray,
    start: np.ndarray,
    stop: np.ndarray,
) -> float:
    moves = [start[path[0]], *transition[path[:-1], path[1:]], stop[path[-1]]]
    return np.exp(np.log(moves).sum() + np.log(lexicon[path, columns]).sum())


_MOVES, _EMISSIONS = "zip(path, path[1:])", "zip(path, columns)"

JOINT_PROBABILITY = Exercise(
    joint_probability,
    cases=[
        tagged_sentence,
        repetitive(tagged_sentence),
        lambda draw: tagged_sentence(draw, square=True),
        lambda draw: tagged_sentence(draw, T=draw.size(1, 2), square=True),
        lambda draw: tagged_sentence(draw, T=1),
        lambda draw: tagged_sentence(draw, T=draw.size(6, 9)),
        lambda draw: tagged_sentence(draw, zeros=0.2),
    ],
    large=[lambda draw: tagged_sentence(draw, T=60)],
    expect=Close(floor=0),
    wrong=[
        edit("no stop", "The probability of stopping is left out.", (" * stop[path[-1]]", "")),
        edit(
            "no start", "The probability of the first tag is left out.", ("start[path[0]] * ", "")
        ),
        edit(
            "stop after the first tag",
            "The stop is looked up for the first tag, not the last.",
            ("stop[path[-1]]", "stop[path[0]]"),
        ),
        edit(
            "stop of the last row",
            "The stop is that of the last tag in the tag list, not of the path's last tag.",
            ("stop[path[-1]]", "stop[-1]"),
        ),
        edit(
            "start of tag 0",
            "The start is that of tag 0, not of the path's first tag.",
            ("start[path[0]]", "start[0]"),
        ),
        edit(
            "stop at every word",
            "Every tag's stop is multiplied in, but the sentence stops only once.",
            ("stop[path[-1]]", "stop[path].prod()"),
        ),
        edit(
            "transition transposed",
            "Transitions are read from the column to the row, but go from the row to the column.",
            ("transition[a, b]", "transition[b, a]"),
        ),
        edit(
            "lexicon transposed",
            "The lexicon is read as [word, tag], but its rows are the tags.",
            ("lexicon[b, w]", "lexicon[w, b]"),
        ),
        edit(
            "position for word",
            "The lexicon's column is the word's position in the sentence, not its number.",
            (_EMISSIONS, "zip(path, range(len(path)))"),
        ),
        edit(
            "first emission missed",
            "The first word's emission is left out.",
            (_EMISSIONS, "zip(path[1:], columns[1:])"),
        ),
        edit(
            "last emission missed",
            "The last word's emission is left out.",
            (_EMISSIONS, "zip(path, columns[:-1])"),
        ),
        edit(
            "first emission twice",
            "The first word's emission is multiplied in twice.",
            (_EMISSIONS, "zip(path + path[:1], columns + columns[:1])"),
        ),
        edit(
            "last transition missed",
            "The transition into the last tag is left out.",
            (_MOVES, "zip(path, path[1:-1])"),
        ),
        edit(
            "wraps round",
            "There is an extra transition from the last tag to the first: index -1 wraps round.",
            (_MOVES, "zip(path[-1:] + path, path)"),
        ),
        edit(
            "previous tag stuck",
            "Every transition is taken from the first tag, not from the tag before.",
            ("transition[a, b]", "transition[path[0], b]"),
        ),
        edit(
            "added",
            "The factors are added, but the probabilities of a story's steps multiply.",
            ("] * stop", "] + stop"),
            ("*= transition", "+= transition"),
            ("*= lexicon", "+= lexicon"),
        ),
        edit(
            "log returned",
            "It returns the log of the probability, not the probability.",
            ("float(probability)", "np.log(probability)"),
        ),
        rare(
            "each word once",
            "A repeated word is emitted only once, as when words are the keys of a dict.",
            ("zip(path, columns)", "((b, w) for w, b in dict(zip(columns, path)).items())"),
        ),
        rare(
            "each tag once",
            "A repeated tag emits only once, as when tags are the keys of a dict.",
            ("zip(path, columns)", "dict(zip(path, columns)).items()"),
        ),
        rare(
            "each emission once",
            "A (tag, word) pair that is repeated is multiplied in only once.",
            ("zip(path, columns)", "set(zip(path, columns))"),
        ),
        rare(
            "each transition once",
            "A transition that is repeated is multiplied in only once.",
            ("zip(path, path[1:])", "set(zip(path, path[1:]))"),
        ),
        rare(
            "word by value",
            "A repeated word is emitted by its first tag, as when its place is found by value.",
            ("lexicon[b, w]", "lexicon[path[columns.index(w)], w]"),
        ),
        rare(
            "tag 0 is false",
            "After tag 0 the start is used for the transition, as when 0 is taken for no tag.",
            ("transition[a, b]", "transition[a, b] if a else start[b]"),
        ),
        rare(
            "no transition from tag 0",
            "The transition out of tag 0 is left out, as when 0 is taken for no tag.",
            ("transition[a, b]", "transition[a, b] if a else 1"),
        ),
        rare(
            "zeros skipped",
            "Factors of 0 are skipped, but one of them makes the whole product 0.",
            ("start[path[0]] * stop[path[-1]]", "(start[path[0]] or 1) * (stop[path[-1]] or 1)"),
            ("[a, b]", "[a, b] or 1"),
            ("[b, w]", "[b, w] or 1"),
        ),
        rare(
            "one word does not stop",
            "A sentence of one word gets no stop.",
            ("stop[path[-1]]", "(stop[path[-1]] if path[1:] else 1)"),
        ),
        rare(
            "previous tag emits",
            "After the first word, each word is emitted by the tag before its own.",
            ("zip(path, columns)", "zip(path[:1] + path, columns)"),
        ),
        rare(
            "no transitions",
            "The transitions between tags are left out.",
            ("transition[a, b]", "1"),
        ),
        rare("no emissions", "The emissions are left out.", ("lexicon[b, w]", "1")),
        rare(
            "lexicon normalised",
            "The lexicon's rows are scaled to sum to 1, but should be taken as they are.",
            ("lexicon[b, w]", "lexicon[b, w] / lexicon[b].sum()"),
        ),
    ],
    right=[in_story_order, through_logs],
)
