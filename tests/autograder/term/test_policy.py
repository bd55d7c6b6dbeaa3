from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest
from term_courses import NEXT_STAGE, STAGE, write_policy

from seqlab.errors import SeqlabError
from seqlab_autograder.term.policy import read_policy, set_due, write_default_policy
from seqlab_autograder.term.policy.times import parse_time

NEW_YORK = ZoneInfo("America/New_York")


@pytest.mark.parametrize(
    "typed",
    [
        "2027-02-12 17:00",
        "2027-02-12T22:00:00Z",
        "2027/2/12 5pm",
        "12 February 2027, 17:00",
        "Friday, Feb 12th, 2027 at 5:00 PM",
        "12.2.2027 17.00",
        "12-Feb-2027 5 p.m. EST",
        "2027-02-12 17:00:00 -0500",
        "2027-02-12 23:00 Europe/Berlin",
        "2027-02-13 03:30 UTC+5:30",
        "2027-02-12 10:00 AoE",
    ],
)
def test_a_time_is_read_as_people_type_it(typed):
    assert parse_time(typed, NEW_YORK) == datetime(2027, 2, 12, 22, tzinfo=UTC)


@pytest.mark.parametrize("typed", ["2027-02-13", "13/2/2027", "2/13/2027", "13 Feb 2027 24:00"])
def test_a_day_alone_means_its_end(typed):
    assert parse_time(typed, UTC) == datetime(2027, 2, 13, 23, 59, 59, tzinfo=UTC)


@pytest.mark.parametrize(
    "typed, words",
    [
        ("02/03/2027 17:00", "2027-02-03 for 03 February, or 2027-03-02 for 02 March"),
        ("12 February 17:00", "year"),
        ("12/2/27", "year"),
        ("February 2027", "one day"),
        ("12 Feb 2027 midnight", "which night"),
        ("Monday 12 Feb 2027", "is a Friday"),
        ("2027-11-07 01:30", "clocks"),
        ("2027-03-14 02:30", "clocks"),
        ("2027-02-12 17:00 IST", "IST"),
        ("2027-02-30", "not a date"),
        ("2027-13-02", "not a date"),
    ],
)
def test_a_time_that_could_mean_two_things_is_refused(typed, words):
    with pytest.raises(SeqlabError, match=words):
        parse_time(typed, NEW_YORK)


@pytest.mark.parametrize(
    "late, lost",
    [(-5, 0), (15, 0), (16, 0.1), (24 * 60, 0.1), (24 * 60 + 1, 0.2), (9 * 24 * 60, 0.5)],
)
def test_the_penalty_counts_days_begun_after_the_grace_up_to_its_cap(course, late, lost):
    write_policy(
        course, "[course]\nlate penalty = 10% a day\nlargest penalty = 50%\ngrace = 15 min"
    )
    policy, due = read_policy(course), datetime(2027, 2, 12, tzinfo=UTC)
    assert policy.share_lost(policy.lateness(due + timedelta(minutes=late), due)) == lost


def test_lateness_is_true_time_when_the_clocks_change(course):
    due, handed_in = (datetime(2027, 3, day, 12, tzinfo=NEW_YORK) for day in (13, 14))
    assert read_policy(course).lateness(handed_in, due) == timedelta(hours=23)


def test_setting_a_due_time_keeps_what_the_instructor_wrote(course):
    write_default_policy(course)
    path = course.root / "policy.ini"
    path.write_text(path.read_text().replace("0% per day", "5% per day  # agreed"))
    before = path.read_text().splitlines()
    for stage, typed in ((STAGE, "2027-01-01"), (NEXT_STAGE, "2027-03-01"), (STAGE, "2027-02-01")):
        set_due(course, stage, typed)
    write_default_policy(course)
    after = path.read_text().splitlines()
    added = [f"{STAGE} = 2027-02-01", f"{NEXT_STAGE} = 2027-03-01"]
    assert [line for line in after if line not in added] == before
    assert [due.month for due in read_policy(course).due_times.values()] == [2, 3]


def test_the_examples_in_the_default_file_work_once_uncommented(course):
    write_default_policy(course)
    lines = (course.root / "policy.ini").read_text().replace("02_viterbi", STAGE).splitlines()
    examples = [x.removeprefix("# ") if x.startswith("# [") or " = " in x else x for x in lines]
    write_policy(course, "\n".join(examples))
    policy = read_policy(course)
    assert [len(each) for each in (policy.extensions, policy.points, policy.handed_in)] == [2, 1, 1]


@pytest.mark.parametrize(
    "text, words",
    [
        ("[course]\nlate penalty = 10", "line 2: .* % sign"),
        ("[course]\ngrase = 1 hour", "line 2: 'grase' is not one of"),
        ("[course]\ntime zone = EST", "line 2: 'EST' is not a time zone"),
        ("[course]\nversion = 2", "line 2: .*upgrade"),
        ("[due]\n01_sum = 2027-02-12", "line 2: the course has no stage '01_sum'"),
        ("[due]\n01_sums = 2027-02-12\n01_sums = 2027-02-13", "line 3: .*already set on line 2"),
        ("[extensions]\nada = 2027-02-12", "line 2: a date needs its stage"),
        ("[extensions 01_sums]\nada = 2", "line 2: '2' is not a length of time"),
        ("[points 01_sums]\nadd = -1", "line 2: '-1' is not a number of points"),
        ("[points 01_sums]\nadd = 1,000", "line 2: '1,000' is not a number of points"),
        ("[extensions 01_sums]\nada = two days", "line 2: 'two days' is not a length of time"),
        ("[due]\n# [extensions 01_sums]\nada = 2 days", "line 3: .*needs its own heading"),
        ("[late]", "line 1: "),
    ],
)
def test_a_slip_in_the_policy_is_named_with_its_line(course, text, words):
    write_policy(course, text)
    with pytest.raises(SeqlabError, match=words):
        read_policy(course)
