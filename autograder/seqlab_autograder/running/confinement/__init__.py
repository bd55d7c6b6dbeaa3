"""The confined process for a student's code: Landlock for files, seccomp for everything else."""

from seqlab_autograder.running.confinement.launcher import launch, why_unavailable

__all__ = ["launch", "why_unavailable"]
