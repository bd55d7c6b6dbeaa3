"""Causes that several exercises on lattices share, each said once."""

TRANSPOSED = "The transitions are read the wrong way round: `transition[a, b]` is from a to b."
NO_START = "The start is left out, so every tag begins a sentence equally well."
NO_STOP = "The stop is left out: a path is not finished until it stops."
NO_FIRST_EMISSION = "The first word's emission is left out."
NO_TRANSITIONS = "The transitions between tags are left out."
SUM_FOR_MAX = "A cell adds its candidates up, where Viterbi keeps only the largest."
PREVIOUS_TAGS_EMISSION = (
    "The emission is taken for the tag that a step leaves, not the tag it arrives at."
)
WRONG_AXIS = "The maximum is taken over the tag that a step arrives at, not the tag it comes from."
FROM_BEST_CELL = (
    "Every tag is reached from the previous word's largest cell, which is greedy: the "
    "transition must count before the winner is chosen."
)
POINTS_TO_BEST_CELL = (
    "Every pointer leads to the previous word's largest cell, whatever the transition."
)
INTEGER_TABLE = "The table holds integers, so every value loses its fraction when it is stored."
NOT_REVERSED = "The path is left in the order in which it was found, last word first."
FIRST_TAG_DROPPED = "The way back ends one step early, so the first word has no tag."
LAST_TAG_DROPPED = "The last word's tag is not in the path."
ONE_TOO_MANY = "The way back also follows the first word's pointer, so the path has a tag too many."
READ_EARLY = "The way back reads each pointer from the row before the one that holds it."
ONE_COLUMN = "Every pointer is read for the last word's tag, not for the tag just reached."
ADDED = "The factors are added, but the probabilities along a path multiply."
GREEDY = "It takes the best tag at each word in turn, and so misses paths that pay off later."
NO_LAST_EMISSION = (
    "The last word's emission is left out: there is one more emission than transitions."
)
FIRST_EMISSION_TWICE = "The first word's emission is counted twice."
WRAPS_ROUND = "A transition from the last tag to the first is counted too, as index -1 wraps round."
LAST_PAIR_MISSED = "The last transition is missed."
STOP_OF_FIRST = "The stop is taken for the first tag of the path, not the last."
STOP_OF_INDEX = "The stop is that of the last tag in the tag list, not of the last tag in the path."
START_FOR_STOP = "The start is used a second time, where the stop belongs."
MULTIPLIED = "Scores are multiplied, but in log space they add."
STOP_MULTIPLIED = "The stop is multiplied in, but in log space scores add."
LEAVES_LOGS = (
    "It leaves log space with no shift, so long texts and extreme scores underflow or overflow."
)
NO_SHIFT = "Scores go into `exp` without a shift, so those far from 0 overflow or underflow."
ONE_SHIFT = (
    "One shift serves all the sums, so those that lie far below the largest value underflow. Each "
    "sum needs its own."
)
NAN_FOR_IMPOSSIBLE = (
    "Where a sum holds nothing but -inf, the shift is -inf too, and that gives NaN."
)
SMALL_FOR_ZERO = "A small number stands in for 0, so impossible events become merely unlikely."
NOT_RESET = "The best candidate so far is carried from one tag to the next, but each needs its own."
