"""How the notebooks are kept in step with the reference."""
