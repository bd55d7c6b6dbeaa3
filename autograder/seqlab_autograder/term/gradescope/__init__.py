"""Grading a stage on Gradescope."""
