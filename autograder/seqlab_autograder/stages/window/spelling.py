"""What a word's spelling says."""

from seqlab_autograder.checks import Bag, Case, Draw, Exercise, counted, edit
from seqlab_solutions.window import word_features, word_shape

_PLAIN = "abAB1-2.!"
_FOREIGN = "aAéÉλΩ٣字_'"


def _spelt(draw: Draw, alphabet: str, shortest: int = 1, longest: int = 8) -> Case:
    word = "".join(draw.several(alphabet, draw.size(shortest, longest)))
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
        lambda draw: _spelt(draw, _PLAIN, shortest=0),
        lambda draw: _spelt(draw, "aA1!", shortest=2, longest=12),
        lambda draw: _spelt(draw, _FOREIGN),
        lambda draw: _spelt(draw, "xXd1.,"),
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
    ],
    right=[shape_by_groups, shape_by_pattern],
)


def features_as_a_set(word: str) -> list[str]:
    lower = word.lower()
    found = {"word=" + word, "lower=" + lower, "shape=" + word_shape(word)}
    found |= {"prefix=" + lower[:n] for n in (1, 2, 3, 4)}
    found |= {"suffix=" + lower[-n:] for n in (1, 2, 3, 4)}
    flags = {"capital": word[:1].isupper(), "digit": "d" in word_shape(word), "hyphen": "-" in word}
    return sorted(found | {flag for flag in flags if flags[flag]})


def flags_first(word: str) -> list[str]:
    found = ["hyphen"] * ("-" in word) + ["digit"] * any(map(str.isdigit, word))
    found += ["capital"] * word[0].isupper()
    for n in range(len(word[:4])):
        found.append("suffix=" + word.lower()[len(word) - 1 - n :])
        found.append("prefix=" + word.lower()[: n + 1])
    return [*found, f"shape={word_shape(word)}", f"lower={word.lower()}", f"word={word}"]


WORD_FEATURES = Exercise(
    word_features,
    cases=[
        lambda draw: _spelt(draw, _PLAIN),
        lambda draw: _spelt(draw, "abAB1-", longest=4),
        lambda draw: _spelt(draw, "abcdAB", shortest=5),
        lambda draw: _spelt(draw, "aAéÉλΩ-7"),
    ],
    expect=Bag(),
    wrong=[
        edit(
            "prefix for suffix",
            "The suffixes are cut from the beginning of the word, not from its end.",
            ("lower[-n:]", "lower[:n]"),
        ),
        edit(
            "the rest for the suffix",
            "Each suffix is what follows the first n characters, not the last n characters.",
            ("lower[-n:]", "lower[n:]"),
        ),
        edit(
            "short words",
            "A word of fewer than four characters gets its longest prefix and suffix again.",
            ("min(4, len(lower))", "4"),
        ),
        edit(
            "whole word left out",
            "A word of up to four characters is not counted as its own prefix and suffix.",
            ("len(lower)", "len(lower) - 1"),
        ),
        edit("three characters", "Prefixes and suffixes stop at three characters.", ("4,", "3,")),
        edit(
            "affixes keep their case",
            "Prefixes and suffixes are cut from the word as written, not from its lower case.",
            ("lower[:n]", "word[:n]"),
            ("lower[-n:]", "word[-n:]"),
        ),
        edit(
            "shape of the lower case",
            "The shape is taken after the capitals have been lost.",
            ("word_shape(word)", "word_shape(lower)"),
        ),
        edit(
            "all digits",
            "`digit` is given only when every character is a digit.",
            ("any(", "all("),
        ),
        edit(
            "all capitals",
            "`capital` asks whether all the letters are capitals, not the first character.",
            ("word[0].isupper()", "word.isupper()"),
        ),
        edit(
            "title case",
            "`capital` asks whether the word is in title case, not about its first character.",
            ("word[0].isupper()", "word.istitle()"),
        ),
        edit(
            "capital anywhere",
            "`capital` is given for a capital anywhere, not only in first place.",
            ("word[0].isupper()", "any(map(str.isupper, word))"),
        ),
        edit(
            "not small means capital",
            "`capital` is given when the first character is a digit or a mark, too.",
            ("word[0].isupper()", "word[0] == word[0].upper()"),
        ),
        edit(
            "capital never found",
            "`capital` is never given, as when it is sought in the lower-case word.",
            ("word[0].isupper()", "False"),
        ),
        edit(
            "first digit only",
            "`digit` looks only at the first character.",
            ("for char in word", "for char in word[0]"),
        ),
        edit(
            "word in lower case",
            "The `word=` feature is in lower case, but should be as written.",
            ("word={word}", "word={lower}"),
        ),
        edit(
            "empty affixes",
            "The lengths of the prefixes and suffixes start at 0, not at 1.",
            ("range(1, ", "range(0, "),
        ),
        edit(
            "one-character suffixes",
            "Each suffix is a single character, not all the characters from there on.",
            ("lower[-n:]", "lower[-n]"),
        ),
        edit(
            "affixes of any length",
            "Prefixes and suffixes go on beyond four characters.",
            ("min(4, len(lower))", "len(lower)"),
        ),
    ],
    right=[features_as_a_set, flags_first],
)
