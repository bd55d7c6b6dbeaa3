"""What students get: the corpus, the figures and the visible checks."""

__version__ = "0.1.0"
