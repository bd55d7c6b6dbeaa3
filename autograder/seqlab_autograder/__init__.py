"""The instructor's side: hidden cases, the grader, the course and the `seqlab` command."""
