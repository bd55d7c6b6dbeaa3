import random

from courses import mark_by_hand
from term_courses import NEXT_STAGE, STAGE, collect_files, filed, record_grading, seqlab, work

from seqlab_autograder.grading.scores import read_scores
from seqlab_autograder.term.marks.standing import Status, stage_marks
from seqlab_autograder.term.students.register import Register

ONE, TWO = work("return 1"), work("return 2")
NEXT_ONE, NEXT_TWO = work("return 1", NEXT_STAGE), work("return 2", NEXT_STAGE)


def moodle(*people):
    return {f"{name}_{n}_assignsubmission_file/x.ipynb": content for name, n, content in people}


def worksheet(*people):
    rows = [f"Participant {n},{name},{login}@example.org,,10.00" for name, n, login in people]
    return "\n".join(["Identifier,Full name,Email address,Grade,Maximum grade", *rows])


def test_canvas_namesakes_stay_apart_and_a_renamed_student_stays_one(course):
    collect_files(course, {"samesam_1_8_x.ipynb": ONE, "samesam_2_9_x.ipynb": TWO})
    later = {"samesam_2_18_x.ipynb": NEXT_TWO, "othersam_1_19_x.ipynb": NEXT_ONE}
    collect_files(course, later, NEXT_STAGE)
    assert filed(course) == {"samesam-1": ONE, "samesam-2": TWO}
    assert filed(course, NEXT_STAGE) == {"samesam-1": NEXT_ONE, "samesam-2": NEXT_TWO}


def test_a_moodle_student_keeps_one_id_though_the_participant_number_changes(course):
    collect_files(course, moodle(("Zoé One", 5, ONE), ("Zoe One", 6, TWO)))
    later = moodle(("Zoé One", 6, NEXT_ONE), ("Zoe One", 5, NEXT_TWO))
    account = collect_files(course, later, NEXT_STAGE)
    assert filed(course) == {"zoe-one-5": ONE, "zoe-one-6": TWO}
    assert filed(course, NEXT_STAGE) == {"zoe-one-5": NEXT_ONE, "zoe-one-6": NEXT_TWO}
    assert "Recognised by name alone" in account.text()


def test_moodle_namesakes_are_not_guessed_between(course):
    collect_files(course, moodle(("Sam Same", 5, ONE), ("Sam Same", 6, TWO)))
    account = collect_files(course, moodle(("Sam Same", 15, NEXT_ONE)), NEXT_STAGE)
    assert filed(course, NEXT_STAGE) == {"sam-same-15": NEXT_ONE}
    assert "may be sam-same-5 or sam-same-6" in account.text()


def test_the_worksheet_ties_namesakes_together_afterwards_with_their_manual_marks(course):
    first = moodle(("Sam Same", 5, ONE), ("Sam Same", 6, TWO))
    collect_files(course, first)
    record_grading(course, "sam-same-6", ["right", "right"], written="Because.")
    mark_by_hand(course, "sam-same-6", "written_why", 1.5, stage=STAGE)
    later = moodle(("Sam Same", 15, NEXT_TWO), ("Sam Same", 16, NEXT_ONE))
    collect_files(
        course, later, NEXT_STAGE, worksheet(("Sam Same", 15, "b"), ("Sam Same", 16, "a"))
    )
    collect_files(course, first, STAGE, worksheet(("Sam Same", 5, "a"), ("Sam Same", 6, "b")))
    assert filed(course) == {"a": ONE, "b": TWO}
    assert filed(course, NEXT_STAGE) == {"a": NEXT_ONE, "b": NEXT_TWO}
    assert sorted(Register(course).students) == ["a", "b"]
    assert read_scores(course, STAGE)["b"].grades["written_why"].manual == 1.5


def test_work_that_moves_to_its_owner_keeps_what_grading_found(course):
    first = moodle(("Sam Same", 5, ONE), ("Sam Same", 6, TWO))
    collect_files(course, first)
    record_grading(course, "sam-same-6", ["not started"] * 2, attention="It is damaged.")
    sheet = worksheet(("Sam Same", 15, "b"), ("Sam Same", 16, "a"))
    collect_files(course, moodle(("Sam Same", 15, NEXT_TWO)), NEXT_STAGE, sheet)
    collect_files(course, first, STAGE, worksheet(("Sam Same", 5, "a"), ("Sam Same", 6, "b")))
    (moved,) = (s for s in stage_marks(course, STAGE).standings if s.student.id == "b")
    assert (moved.status, moved.total, moved.note) == (Status.ATTENTION, None, "It is damaged.")


def test_another_assignments_worksheet_lends_only_its_names(course):
    account = collect_files(
        course, moodle(("Ada One", 5, ONE)), roster=worksheet(("Ada One", 9, "a"))
    )
    assert filed(course) == {"a": ONE}
    assert "another assignment's worksheet" in account.text()


def test_nobody_is_called_missing_while_work_in_their_name_is_unclaimed(course):
    roster = "Name,Username\nSam Same,a\nSam Same,b\nCy Three,c\n"
    collect_files(course, moodle(("Sam Same", 5, ONE)), roster=roster)
    statuses = {s.student.id: s.status for s in stage_marks(course, STAGE).standings}
    assert statuses == {
        "a": Status.ATTENTION, "b": Status.ATTENTION, "c": Status.MISSING,
        "sam-same-5": Status.UNGRADED,
    }  # fmt: skip


def test_a_roster_finds_canvas_students_by_name_or_number_and_shows_who_is_absent(course):
    roster = "Name,ID\nZoé O'One,s1\nSam Same,2\nSam Same,3\nNo Show,s4\n"
    files = {"oonezoé_1_7_x.ipynb": ONE, "samesam_3_8_x.ipynb": TWO, "guest_9_9_x.ipynb": ONE}
    account = collect_files(course, files, roster=roster)
    assert filed(course) == {"s1": ONE, "3": TWO, "guest-9": ONE}
    assert account.absent == ("2 (Sam Same)", "s4 (No Show)")
    assert "Not on the roster: guest-9." in account.notes


def test_a_roster_that_comes_later_adds_names_and_changes_no_id(course, tmp_path):
    collect_files(course, {"ada/x.ipynb": ONE, "Bo Two/x.ipynb": TWO})
    roster = tmp_path / "class.csv"
    roster.write_text(
        "Name,Email\nAda One,ada@example.org\nBo Two,bo@example.org\nCy,c@example.org"
    )
    assert seqlab(course, "roster", roster) == 0
    names = {id: student.name for id, student in Register(course).students.items()}
    assert names == {"ada": "Ada One", "bo-two": "Bo Two", "c": "Cy"}
    roster.write_text("Name,Email\nAda One,ada@example.org\n")
    seqlab(course, "roster", roster, "--replace")
    assert [s.student.id for s in stage_marks(course, STAGE).standings] == ["ada", "bo-two"]


def test_namesakes_with_no_id_are_not_added_again_by_the_same_roster(course):
    for _ in range(3):
        collect_files(course, {"ada/x.ipynb": ONE}, roster="Name\nSam Same\nSam Same\n")
    assert len(Register(course).students) == 3


def test_names_in_the_other_order_or_case_are_other_students(course):
    collect_files(course, moodle(("Li Wei", 5, ONE)))
    collect_files(course, moodle(("Wei Li", 15, NEXT_ONE)), NEXT_STAGE)
    assert list(filed(course, NEXT_STAGE)) == ["wei-li"]
    collect_files(course, {"Al/x.ipynb": ONE, "al/x.ipynb": TWO})
    assert filed(course) == {"li-wei": ONE, "Al": ONE, "al-2": TWO}


def test_with_worksheets_any_class_keeps_its_identities(course):
    chance = random.Random(7)
    names = ["Sam Same", "Sám Same", "Same Sam", "O'Name A", "OName A", "试 验"]
    people = {f"u{n}": chance.choice(names) for n in range(30)}
    for stage in (STAGE, NEXT_STAGE):
        numbers = dict(zip(people, chance.sample(range(1, 40), len(people))))
        handed = {login: work(f"return '{login}'", stage) for login in chance.sample([*people], 20)}
        files = moodle(*((people[login], numbers[login], handed[login]) for login in handed))
        sheet = worksheet(*((people[login], numbers[login], login) for login in people))
        collect_files(course, files, stage, sheet)
        assert filed(course, stage) == handed
