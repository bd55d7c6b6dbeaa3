"""Running a notebook's cells in this process, which costs less than a kernel."""

import json
from contextlib import chdir


def code_cells(path):
    cells = json.loads(path.read_bytes())["cells"]
    return ["".join(cell["source"]) for cell in cells if cell["cell_type"] == "code"]


def run_cells(path):
    """Run all but the check of the saved file, in the notebook's folder."""
    namespace = {"__name__": "__main__"}
    with chdir(path.parent):
        for code in code_cells(path):
            if "check_saved_file" not in code:
                exec(code, namespace)
