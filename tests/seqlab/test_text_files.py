import gzip
import io

import pytest

from seqlab import text_files
from seqlab.errors import SeqlabError
from seqlab.text_files import MAX_LINE_LENGTH, read_lines, read_text

LINES = ["Zoë’s\tPROPN", "", "café\tNOUN", "naïve\tADJ"]


def lines_of(content, encoding=None):
    return list(read_lines(io.BytesIO(content), encoding))


@pytest.mark.parametrize("chunk", [1, 7, 1 << 16])
@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_every_encoding_and_ending_gives_the_same_lines(encoding, ending, chunk, monkeypatch):
    monkeypatch.setattr(text_files, "_CHUNK", chunk)
    for last in ("", ending):
        content = (ending.join(LINES) + last).encode(encoding)
        assert lines_of(content) == LINES
        assert lines_of(gzip.compress(content)) == LINES


def test_only_line_feeds_and_returns_end_a_line():
    assert lines_of("a\u2028b\x0cc\x85d\n".encode()) == ["a\u2028b\x0cc\x85d"]


def test_marks_of_joined_files_and_a_dos_end_are_dropped():
    assert read_text(io.BytesIO("a\n".encode("utf-8-sig") * 2 + b"\x1a")) == "a\na\n"


def test_windows_1252_is_found_late_in_a_file_and_is_announced(caplog):
    assert lines_of(b"plain\n" * 50_000 + "café".encode("cp1252"))[-1] == "café"
    assert "Windows-1252" in caplog.text


def test_western_text_that_is_rich_in_signs_is_not_taken_for_another_code_page():
    line = "¿Él? «été» ½ à ¾, 20°C, 5 µm, nº 1, hääyö, né·e"
    assert lines_of(line.encode("cp1252")) == [line]


@pytest.mark.parametrize(
    ("word", "encoding"),
    [("καλημέρα", "cp1253"), ("привет", "cp1251"), ("café", "mac-roman"), ("café", "cp850"),
     ("mały", "cp1250"), ("词性标注", "gbk"), ("학생명단", "cp949"), ("サンプル花火", "cp932")],
)  # fmt: skip
def test_another_code_page_is_refused_until_it_is_named(word, encoding):
    content = f"one\n{word}\n".encode(encoding)
    with pytest.raises(SeqlabError, match=r"line 2: .*--encoding"):
        lines_of(content)
    assert lines_of(content, encoding) == ["one", word]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("é\n\n".encode() + b"\xe9t\n", "line 3: this is not valid UTF-8"),
        (b"\xe9t\n\n" + "é\n".encode(), "line 3: the file is not UTF-8"),
        ("a\nb".encode("utf-16")[:-1], "line 2: this is not valid utf-16"),
        (gzip.compress(b"a\n" * 999, mtime=0)[:-9], "cut off or damaged"),
        (b"PK\x03\x04 and so on", "save the sheet as CSV"),
        (b"a fairly long first line of text\nb\0c\n", "line 2: this is not text"),
    ],
)
def test_what_is_not_whole_text_is_refused_with_its_line(content, message):
    with pytest.raises(SeqlabError, match=message):
        lines_of(content)


@pytest.mark.parametrize("encoding", ["klingon", "rot13", "hex"])
def test_an_unknown_encoding_is_refused(encoding):
    with pytest.raises(SeqlabError, match="no encoding"):
        lines_of(b"a", encoding)


def test_a_missing_file_is_named(tmp_path):
    with pytest.raises(SeqlabError, match=r"absent\.txt: No such file"):
        read_text(tmp_path / "absent.txt")


@pytest.mark.parametrize("filler", [b"x", b" "])
def test_an_endless_line_is_refused_without_being_read_whole(filler):
    stream = io.BytesIO(b"a\n" + filler * (20 * MAX_LINE_LENGTH))
    with pytest.raises(SeqlabError, match="line 2: the line is longer than the limit"):
        list(read_lines(stream))
    assert stream.tell() < 2 * MAX_LINE_LENGTH
