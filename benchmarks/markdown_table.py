"""How the benchmarks print their figures."""


def print_table(header: list[str], rows: list[list[str]]) -> None:
    """With an empty line after it."""
    for row in (header, ["---"] * len(header), *rows):
        print(f"| {' | '.join(row)} |")
    print(flush=True)
