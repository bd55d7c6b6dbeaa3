"""Streaming readers for tagged and untagged text, in the formats that people have."""

from seqlab.readers.passage import MAX_TAGS, Passage
from seqlab.readers.reading import FORMATS, read_passages, read_tagged

__all__ = ["FORMATS", "MAX_TAGS", "Passage", "read_passages", "read_tagged"]
