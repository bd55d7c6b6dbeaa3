"""What a word's spelling says."""

from seqlab_autograder.checks import Bag, Exercise, edit, rare
from seqlab_autograder.stages.window.shapes import PLAIN, in_runs, spelt
from seqlab_solutions.window import word_features, word_shape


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
        lambda draw: spelt(draw, PLAIN),
        lambda draw: spelt(draw, "abAB1-", longest=4),
        lambda draw: spelt(draw, "abcdAB", shortest=5),
        lambda draw: spelt(draw, "aAéÉλΩ-7"),
        lambda draw: spelt(draw, "dxX٣²½ß_–字", longest=3),
        lambda draw: spelt(draw, "aA-", longest=6),
        in_runs,
        lambda draw: spelt(draw, "1-a2", shortest=3),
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
        rare(
            "digit for each digit",
            "`digit` is listed once for each digit, not once in all.",
            (
                'features.append("digit")',
                'features += ["digit" for char in word if char.isdigit()]',
            ),
        ),
        rare(
            "hyphen for each hyphen",
            "`hyphen` is listed once for each hyphen, not once in all.",
            ('features.append("hyphen")', 'features += ["hyphen"] * word.count("-")'),
        ),
        rare(
            "first hyphen missed",
            "A hyphen in first place is missed, as when its position 0 is taken for none.",
            ('"-" in word', 'word.find("-") > 0'),
        ),
        rare(
            "inner hyphens only",
            "A hyphen at either end of the word is missed.",
            ('"-" in word', '"-" in word[1:-1]'),
        ),
        rare(
            "English digits only",
            "`digit` knows only 0 to 9, but the digits of other alphabets count too.",
            ("char.isdigit()", "'0' <= char <= '9'"),
        ),
        rare(
            "English capitals only",
            "`capital` knows only A to Z, but the capitals of other alphabets count too.",
            ("word[0].isupper()", "'A' <= word[0] <= 'Z'"),
        ),
        rare(
            "suffixes backwards",
            "The suffixes are spelt backwards.",
            ("lower[-n:]", "lower[::-1][:n]"),
        ),
        rare(
            "lower only if different",
            "`lower=` is left out when the word is in lower case already.",
            ("return features", "return [f for f in features if f != f'lower={word}']"),
        ),
    ],
    right=[features_as_a_set, flags_first],
)
