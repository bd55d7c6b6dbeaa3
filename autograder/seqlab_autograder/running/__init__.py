"""How a notebook is run: read, repaired, and called in a confined process."""
