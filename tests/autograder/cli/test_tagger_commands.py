import io
import json
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
from toy_language import toy_sentences, with_span_tags

from seqlab_autograder.cli.main import main
from seqlab_solutions.taggers import BEST_MODEL, MODELS, load

CONLLU = """\
# text = Το σπίτι's gone
1-2\tthe's\t_\t_\t_\t_\t_\t_\t_\t_
1\tthe\tthe\t{0}\t{1}\tDefinite=Def\t2\tdet\t_\t_
1.1\tghost\t_\tX\tx\t_\t_\t_\t1:dep\t_
2\t.\t.\t{2}\t{3}\t_\t0\troot\t_\tNote=σπίτι

"""


def as_conllu(sentences):
    rows = (
        [
            f"{n}\t{word}\t_\t{tag}\t{tag.lower()}\t_\t_\t_\t_\t_\n"
            for n, (word, tag) in enumerate(s, 1)
        ]
        for s in sentences
    )
    return "".join("".join(lines) + "\n" for lines in rows)


def as_columns(sentences):
    return "".join("".join(f"{word}\t{tag}\n" for word, tag in s) + "\n" for s in sentences)


@pytest.fixture
def seqlab(tmp_path, monkeypatch, capsys):
    """Runs a command in a folder that holds toy.conllu, and gives (status, output, errors)."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "toy.conllu").write_text(as_conllu(toy_sentences(60)), encoding="utf-8")

    def run(command, stdin=""):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin.encode())))
        return main(command.split()), *capsys.readouterr()

    return run


def test_without_a_model_name_the_best_is_trained_and_evaluate_prints_the_contract(seqlab):
    assert seqlab("train toy.conllu --output out/toy.model")[0] == 0
    assert load("out/toy.model").name == BEST_MODEL
    status, output, errors = seqlab("evaluate out/toy.model toy.conllu --json")
    figures = json.loads(output)
    assert (status, errors, figures["sentences"]) == (0, "", 60)
    assert figures["tokens"] == sum(map(len, toy_sentences(60)))
    assert 0.95 < figures["accuracy"] <= 1


def test_the_help_names_every_model(seqlab, capsys):
    with pytest.raises(SystemExit):
        seqlab("train --help")
    assert set(MODELS) <= set(capsys.readouterr().out.replace(",", " ").split())


@pytest.mark.parametrize(
    "option, fields",
    [("", ("DET", "old", "PUNCT", "_")), ("--column xpos", ("OLD", "det", "_", "punct"))],
)
def test_conllu_comes_back_with_only_the_models_column_changed(seqlab, option, fields):
    seqlab(f"train toy.conllu --model tnt --output m {option}")
    given = CONLLU.format("OLD", "old", "_", "_")
    assert seqlab("tag m", stdin=given) == (0, CONLLU.format(*fields), "")


def test_evaluate_reads_the_column_that_the_model_was_trained_on(seqlab):
    seqlab("train toy.conllu --model tnt --output m --column xpos")
    assert json.loads(seqlab("evaluate m toy.conllu --json")[1])["accuracy"] > 0.9
    assert "Is --column the right one?" in seqlab("evaluate m toy.conllu --column upos")[2]


@pytest.mark.parametrize(
    "given, expected",
    [
        ("the dog .\n\na cat !", "the/DET dog/NOUN ./PUNCT\n\na/DET cat/NOUN !/PUNCT\n"),
        ("the\tX\n.\tX\n\n", "the\tX\tDET\n.\tX\tPUNCT\n\n"),
        ("", ""),
    ],
)
def test_plain_lines_and_columns_are_tagged_from_standard_input(seqlab, given, expected):
    seqlab("train - --model hmm --output m", stdin=as_columns(toy_sentences(60)))
    assert seqlab("tag m", stdin=given) == (0, expected, "")


def test_spans_are_reported_by_label(seqlab, tmp_path):
    for name, seed in (("train", 0), ("dev", 1)):
        (tmp_path / name).write_text(as_columns(with_span_tags(toy_sentences(40, seed))))
    assert "span F1" in seqlab("train train --dev dev --model hmm --output m")[1]
    figures = json.loads(seqlab("evaluate m dev --json")[1])
    rows = [line.split() for line in seqlab("evaluate m dev")[1].splitlines()]
    shown = {row[0]: row[3] for row in rows if len(row) == 6 and row[3].endswith("%")}
    by_label = {"(all)": figures["spans"], **figures["spans_by_label"]}
    assert shown == {label: f"{scores['f1']:.2%}" for label, scores in by_label.items()}
    assert list(shown) == ["(all)", "NAME", "THING"]


def test_what_came_before_a_bad_line_is_still_written(seqlab):
    seqlab("train toy.conllu --model tnt --output m")
    good = CONLLU.format("DET", "_", "PUNCT", "_")
    status, output, errors = seqlab("tag m --format conllu", stdin=good + "1\tbroken\n")
    assert (status, output) == (1, good)
    assert "line 7" in errors


@pytest.fixture
def process(seqlab):
    """`seqlab tag`, waiting on a pipe."""
    seqlab("train toy.conllu --model hmm --output m")
    program = "import sys; from seqlab_autograder.cli.main import main; sys.exit(main())"
    command = [sys.executable, "-c", program, "tag", "m", "--format", "plain"]
    pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
    with subprocess.Popen(command, bufsize=0, **pipes) as process:
        yield process


def test_a_reader_that_has_seen_enough_ends_the_command_quietly(process):
    process.stdout.close()
    process.stdin.write(b"the dog .\n")
    assert (process.wait(timeout=60), process.stderr.read()) == (0, b"")


def test_a_pipe_gets_each_answer_before_it_sends_the_next_line(process):
    with ThreadPoolExecutor() as reader:
        try:
            for article in (b"the", b"a"):
                process.stdin.write(article + b" dog .\n")
                answer = reader.submit(process.stdout.readline).result(timeout=60)
                assert answer == article + b"/DET dog/NOUN ./PUNCT\n"
        finally:
            process.stdin.close()
    assert process.wait(timeout=60) == 0


@pytest.mark.parametrize(
    "command, message",
    [
        ("train missing --output m", "missing: No such file"),
        ("train empty --output m", "empty holds no tagged words"),
        ("train toy.conllu --output m --column lemma", "--column"),
        ("train toy.conllu --output m --model lstm", "no model 'lstm'"),
        ("train toy.conllu --output ./toy.conllu", "the corpus itself"),
        ("train toy.conllu --output .", "not an ordinary file"),
        ("train toy.conllu --output empty/m", "not a writable folder"),
        ("tag toy.conllu", "not a seqlab model"),
        ("evaluate missing toy.conllu", "missing: No such file"),
    ],
)
def test_a_users_error_is_one_line_and_changes_no_file(seqlab, tmp_path, command, message):
    (tmp_path / "empty").touch()
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    status, output, errors = seqlab(command)
    assert (status, output, errors.count("\n")) == (1, "", 1)
    assert message in errors
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before
