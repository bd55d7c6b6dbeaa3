"""The `seqlab` command: one module a subcommand."""
