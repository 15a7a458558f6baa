"""The address that methods of the user's own import `Run` from."""

from planifier.search.best_so_far import Run

__all__ = ["Run"]
