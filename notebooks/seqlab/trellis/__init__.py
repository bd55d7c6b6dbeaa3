"""A trellis to step through, drawn from the table that a student's function returned."""

from seqlab.trellis.stepper import step_through

__all__ = ["step_through"]
