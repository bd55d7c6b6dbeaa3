"""What nbval needs to know about the notebooks."""

import pytest
from mirror import needs_extras


def pytest_runtest_setup(item: pytest.Item) -> None:
    # Its saved outputs come from runs on the extra corpora.
    if item.path.name == "09_spans.ipynb":
        needs_extras()
