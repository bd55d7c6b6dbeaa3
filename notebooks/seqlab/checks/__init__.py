"""The visible checks, and the ways of comparing and diagnosing that the grader shares."""
