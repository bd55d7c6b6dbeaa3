import io

import pytest

from seqlab.errors import SeqlabError
from seqlab_autograder.term.headed_tables import read_table


def table_of(text):
    return read_table(io.BytesIO(text.encode()), ["student", "days"])


@pytest.mark.parametrize(
    "text",
    [
        'student,days,reason\ns1,2,"ill, at home"\ns2,3\n',
        "Student;DAYS ;Reason\n\ns1;2;ill, at home\n;;\ns2;3;;\n",
        "Student\n\nstudent\tdays\treason\ns1\t2\till, at\xa0home\n s2 \t3\t\n",
        'sep=,\n"student", "days" ,reason\ns1, 2, "ill, at home" \ns2,3,',
    ],
)
def test_a_table_reads_the_same_however_it_was_saved(text):
    table = table_of(text)
    assert [row.cells for row in table.rows] == [["s1", "2", "ill, at home"], ["s2", "3", ""]]
    assert (table.column("name", "Student"), table.column("days"), table.column("x")) == (
        0,
        1,
        None,
    )


def test_rows_keep_their_line_and_their_untrimmed_cells():
    table = table_of('student,days\n"a\nb",1\n  c ,2\n')
    assert [(row.line, row.raw[0]) for row in table.rows] == [(2, "a\nb"), (4, "  c ")]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("who,what\n", "no header row with one of: student, days"),
        ("student,days\ns1,2,5\n", "line 2: 3 cells under 2 headings"),
        ('student,days\ns1,1\n"s2,2\ns3,3\n', "line 3: a quoted cell does not end"),
    ],
)
def test_a_table_that_could_be_misread_is_refused(text, message):
    with pytest.raises(SeqlabError, match=message):
        table_of(text)
