"""Running a saved notebook in a fresh process: the part that the grader and `hand_in` share."""
