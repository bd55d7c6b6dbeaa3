"""How a notebook is run: read, repaired, and called in a confined process."""

# Never loaded, and never readable, where a student's code runs.
PRIVATE_PACKAGES = ("seqlab_autograder", "seqlab_solutions")
