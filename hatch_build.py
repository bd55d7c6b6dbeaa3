"""Put the notebooks and data in the wheel. An editable install reads them from the checkout."""

from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class BundleCourse(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if version == "editable":
            return
        root = Path(self.root)
        for path in [*root.glob("notebooks/*.ipynb"), root / "data"]:
            inside = path.relative_to(root).as_posix()
            build_data["force_include"][inside] = f"seqlab_autograder/bundled/{inside}"
