"""A word's shape, and random spellings."""

from seqlab_autograder.checks import Case, Draw, Exercise, counted, edit, rare
from seqlab_autograder.stages.repetition import repetitive
from seqlab_solutions.window import word_shape

PLAIN = "abAB1-2.!"
_FOREIGN = "aAéÉλΩ٣字_'"


def spelt(draw: Draw, alphabet: str, shortest: int = 1, longest: int = 8) -> Case:
    return _case("".join(draw.several(alphabet, draw.size(shortest, longest))))


def in_runs(draw: Draw) -> Case:
    """Long runs of each kind of character."""
    kinds = draw.several(("ab", "!", "AB", "12", "-", ".", "字"), draw.size(1, 4))
    runs = [draw.several(kind, draw.choice((3, 4, 5, 9, 17))) for kind in kinds]
    return _case("".join(char for run in runs for char in run))


def _case(word: str) -> Case:
    traits = {
        "the word is empty": not word,
        "the word has one character": len(word) == 1,
        "the word has fewer than four characters": len(word) < 4,
        "the word has a character outside ASCII": not word.isascii(),
    }
    return Case({"word": word}, counted(len(word), "character"), traits)


def shape_by_groups(word: str) -> str:
    from itertools import groupby

    tests = {"d": str.isdigit, "x": str.islower, "X": str.isupper}
    marks = [next((mark for mark, test in tests.items() if test(c)), c) for c in word]
    return "".join(mark for mark, _ in groupby(marks))


def shape_by_pattern(word: str) -> str:
    import re

    marks = [
        "d" if c.isdigit() else "x" if c.islower() else "X" if c.isupper() else c for c in word
    ]
    return re.sub(r"(.)\1+", r"\1", "".join(marks))


_NEW_MARK = "not shape.endswith(kind)"
WORD_SHAPE = Exercise(
    word_shape,
    cases=[
        in_runs,
        repetitive(lambda draw: spelt(draw, "!a.A1")),
        lambda draw: spelt(draw, PLAIN, shortest=0),
        lambda draw: spelt(draw, "aA1!", shortest=2, longest=12),
        lambda draw: spelt(draw, _FOREIGN),
        lambda draw: spelt(draw, "xXd1.,"),
        lambda draw: spelt(draw, "a -_²½ß\\"),
        lambda draw: spelt(draw, "aA1-", shortest=0, longest=draw.size(0, 2)),
    ],
    wrong=[
        edit("runs kept", "Runs of one mark are not cut to a single mark.", (_NEW_MARK, "True")),
        edit(
            "each mark once",
            "A mark is dropped if it has come anywhere before, not only straight before.",
            (_NEW_MARK, "kind not in shape"),
        ),
        edit(
            "runs of punctuation kept",
            "Runs of letters and digits are cut, but runs of other characters are not.",
            (_NEW_MARK, f"{_NEW_MARK} or kind not in 'Xxd'"),
        ),
        edit(
            "runs of characters",
            "Runs are found among the word's own characters, not among their marks.",
            ("for char in word", "for i, char in enumerate(word)"),
            (_NEW_MARK, "i == 0 or char != word[i - 1]"),
        ),
        edit(
            "punctuation dropped",
            "A character that is neither a letter nor a digit is dropped, not kept as itself.",
            ("else char\n", "else ''\n"),
        ),
        edit(
            "English letters only",
            "Only the letters and digits of English are given marks.",
            ('kind = "X"', 'kind = char if not char.isascii() else "X"'),
        ),
        edit(
            "digits kept",
            "Digits stand for themselves, where each should become d.",
            ('"d" if char.isdigit() else ', ""),
        ),
        edit(
            "punctuation as x",
            "A character that is neither a letter nor a digit is marked as a small letter.",
            ("else char\n", "else 'x'\n"),
        ),
        edit(
            "not small means capital",
            "Any character that upper-casing leaves alone is taken for a capital, even a digit.",
            ("char.isupper()", "char == char.upper()"),
        ),
        edit(
            "any letter is small",
            "A letter of a script without case is marked x, but it should stand for itself.",
            ("char.islower()", "char.isalpha()"),
        ),
        edit(
            "empty word",
            "It looks at the first character even when the word is empty.",
            ('shape = ""', "shape = word[0][:0]"),
        ),
        rare(
            "English digits only",
            "Only 0 to 9 are marked as digits, but those of other alphabets count too.",
            ("char.isdigit()", "'0' <= char <= '9'"),
        ),
        rare(
            "decimal digits only",
            "A digit such as ² is not marked, though `str.isdigit` counts it.",
            ("char.isdigit()", "char.isdecimal()"),
        ),
        rare(
            "any number is a digit",
            "A character such as ½ is marked d, though `str.isdigit` does not count it.",
            ("char.isdigit()", "char.isnumeric()"),
        ),
        rare(
            "marks marked again",
            "Digits are marked x, as when their mark d is itself taken for a small letter.",
            ('"d" if', '"x" if'),
        ),
        rare(
            "runs of two",
            "Runs are cut to two marks, not to one.",
            ("endswith(kind)", "endswith(kind * 2)"),
        ),
        rare(
            "runs halved",
            "Pairs of marks are merged in one pass, which only halves a run of three or more.",
            (_NEW_MARK, "True"),
            ("return shape", "import re\n    return re.sub(r'(.)\\1', r'\\1', shape)"),
        ),
        rare(
            "runs of punctuation halved",
            "Runs of other characters than letters and digits are only halved, not cut to one.",
            (_NEW_MARK, f"{_NEW_MARK} or kind not in 'Xxd'"),
            ("return shape", "import re\n    return re.sub(r'(.)\\1', r'\\1', shape)"),
        ),
        rare(
            "last run lost",
            "The last run's mark is never added.",
            ("return shape", "return shape[:-1]"),
        ),
        rare(
            "wraps round",
            "The first mark is compared with the last, as index -1 wraps round.",
            ("return shape", "return shape[1:] if shape[:1] == shape[-1:] else shape"),
        ),
    ],
    right=[shape_by_groups, shape_by_pattern],
)
