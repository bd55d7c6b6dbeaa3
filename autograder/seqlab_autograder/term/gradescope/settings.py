"""What the autograder zip tells the container."""

import json
from collections.abc import Mapping
from dataclasses import asdict, dataclass

FILE_NAME = "settings.json"


@dataclass(frozen=True)
class Settings:
    """Only ever read by the seqlab that wrote it, which travels in the same zip."""

    stage: str
    worth: Mapping[str, float]  # of each test cell, under the course's policy
    visibility: str
    may_run_unconfined: bool

    def dumps(self) -> bytes:
        return json.dumps(asdict(self), indent=1).encode()

    @classmethod
    def loads(cls, content: bytes) -> "Settings":
        return cls(**json.loads(content))
