"""The feature templates of the linear taggers, chosen on the English Web Treebank's dev split.

A template joins views, each of the word itself or of the one at an offset. The views are made in
`spelling` and `lexicon`; `tag` is a word's likeliest tag by the lexicon, not a predicted one.
"""

from dataclasses import dataclass

TEMPLATES = (
    # The word's spelling.
    "bias", "word", "lower", "shape", "shape length", "length", "suffix3 case",
    "prefix1", "prefix2", "prefix3", "prefix4",
    "suffix1", "suffix2", "suffix3", "suffix4", "suffix5",
    # What the training text says of it and its relatives.
    "tags", "second_tag", "word_record", "lower_record",
    "recased_tag case", "stem_tag", "head_tag", "inflected_tags",
    # Its neighbours.
    "lower@-2", "lower@-1", "lower@1", "lower@2", "suffix3@-1", "suffix2@1", "shape@-1", "shape@1",
    "tag@-2", "tags@-1", "tags@1", "tags@2",
    "tag@-1 tag@1", "tag@1 tag@2", "common@-2 common@-1",
    # It and its neighbours together.
    "lower@-1 lower", "lower lower@1", "lower suffix2@1", "lower@-1 tags", "tags lower@1",
    "tag@-2 lower", "tag@-1 lower", "lower tag@1", "lower tag@2",
    "tag@-1 tags", "tags tag@1", "tag@-1 suffix2", "suffix2 tag@1", "tag@-1 known", "known tag@1",
    "tag@-2 tag@-1 tag", "tag tag@1 tag@2",
    # It and its sentence.
    "style known", "style case@-1 case case@1", "size case", "closing tag",
)  # fmt: skip

# Views that name the word or draw on its own record, and so are no help with an unknown word.
_MEMORISING = {"word", "lower", "common", "suffix5", "tag", "tags", "second_tag", "recased_tag"}
_MEMORISING |= {"word_record", "lower_record"}


@dataclass(frozen=True)
class Template:
    name: str
    parts: tuple[tuple[str, int], ...]  # (view, offset)

    @classmethod
    def parse(cls, name: str) -> "Template":
        parts = (part.partition("@") for part in name.split(" "))
        return cls(name, tuple((view, int(offset or 0)) for view, _, offset in parts))

    @property
    def memorises(self) -> bool:
        return any(view in _MEMORISING and offset == 0 for view, offset in self.parts)
