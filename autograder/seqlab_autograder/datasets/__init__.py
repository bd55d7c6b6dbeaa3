"""Getting corpora: the default treebank, an instructor's own, and the extras."""
