"""What an array file gives when its names do not say which problem it holds."""

from dataclasses import dataclass

from lcpsolve.model.sparse import Matrix


@dataclass(frozen=True)
class Matrices:
    """One matrix or two, by their names in the file. `source` says how they were read."""

    by_name: dict[str, Matrix]
    source: str
