"""The baselines decided again, in NumPy and plain Python, by a route apart from the search's."""

from golaysets.catalog.audit.verdicts.deciding import UNDECIDED, plain_verdicts

__all__ = ["UNDECIDED", "plain_verdicts"]
