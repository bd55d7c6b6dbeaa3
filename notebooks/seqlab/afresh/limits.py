"""What a notebook may hold and use. Seconds are of CPU time or sleep, not of a wait for a core."""

MEGABYTE = 2**20

NOTEBOOK_BYTES = 32 * MEGABYTE
NOTEBOOK_BRACKETS = 2_000_000  # each may become a list, so this bounds the memory for reading
NOTEBOOK_DEPTH = 100
NOTEBOOK_CELLS = 2_000
CODE_CHARACTERS = 500_000

BRIEF_CELL_SECONDS = 2.0  # a cell that takes longer is cut short, unless an answer needs it
CELL_SECONDS = 30.0  # what nbgrader allows a cell, and so a test
NOTEBOOK_SECONDS = 300.0

MEMORY_BYTES = 1024 * MEGABYTE
STAND_IN_BYTES = 256 * MEGABYTE  # for a correct function that the grader runs in an answer's place
REPLY_BYTES = 8 * MEGABYTE
THREADS = 64
OPEN_FILES = 64
FILE_BYTES = 16 * MEGABYTE
SCRATCH_BYTES = 64 * MEGABYTE
SCRATCH_FILES = 1_000
