import html
import random
import re

from seqlab_autograder.grading import markup


def test_colouring_keeps_every_character_and_adds_only_closed_spans():
    pieces = ['"', "'", '"""', "\\", "#", "\n", " ", "<b>", "&lt;", "&", "if", "1", "x"]
    chance = random.Random(0)
    for _ in range(2000):
        source = "".join(chance.choices(pieces, k=12))
        lines = [
            re.sub(r'<span class="\w+">([^<]*)</span>', r"\1", str(line))
            for line in markup.code(source)
        ]
        assert not any("<" in line for line in lines)
        assert html.unescape("\n".join(lines)) == source.rstrip()


def test_a_very_long_answer_is_cut_and_says_so():
    assert markup.code("x = 1\n" * 100_000)[-1].endswith("more characters")
    assert len(markup.prose("word " * 100_000)) < 21_000
