"""The reference: one module a stage, and the source of every answer cell."""
