"""How many classes of each kind are measured, and how their greatest PMEPRs are spread."""

from collections.abc import Iterable, Sequence

from sqlalchemy import Connection

from golaysets.core.scopes.peaks import BIN_SHIFT, BIN_UNITS


def _among(kinds: Iterable[int]) -> str:
    return f"kind IN ({','.join(map(str, kinds))})"


def has_peaks(connection: Connection, kinds: Iterable[int]) -> bool:
    statement = f"SELECT EXISTS (SELECT 1 FROM peaks WHERE {_among(kinds)})"
    return bool(connection.exec_driver_sql(statement).scalar())


def histogram(connection: Connection, kinds: Iterable[int], bins_to_a_bar: int) -> dict[int, int]:
    """Return the count in each bar k, which ends at a cap of k·bins_to_a_bar thousandths."""
    bar = f"(bin + {bins_to_a_bar - 1}) / {bins_to_a_bar}"
    statement = f"SELECT {bar}, sum(entries) FROM peak_counts WHERE {_among(kinds)} GROUP BY 1"
    return {number: count for number, count in connection.exec_driver_sql(statement) if count}


def count_under(connection: Connection, kinds: Sequence[int], cap: int) -> int:
    """Add up the bins that lie wholly within a cap, and count the rest by the index."""
    whole = (cap - BIN_SHIFT) // BIN_UNITS
    in_bins = f"SELECT ifnull(sum(entries), 0) FROM peak_counts WHERE {_among(kinds)} AND bin <= ?"
    beyond = f"SELECT count(*) FROM peaks WHERE {_among(kinds)} AND greatest > ? AND greatest <= ?"
    parameters = whole, whole * BIN_UNITS + BIN_SHIFT, cap
    return connection.exec_driver_sql(f"SELECT ({in_bins}) + ({beyond})", parameters).scalar_one()


def miscounted_bins(connection: Connection) -> int:
    number = f"(greatest - {BIN_SHIFT} + {BIN_UNITS - 1}) / {BIN_UNITS}"
    both = f"""
        SELECT kind, {number} AS bin, count(*) AS entries FROM peaks GROUP BY 1, 2
        UNION ALL SELECT kind, bin, -entries FROM peak_counts
    """
    wrong = f"SELECT 1 FROM ({both}) GROUP BY kind, bin HAVING sum(entries) != 0"
    return connection.exec_driver_sql(f"SELECT count(*) FROM ({wrong})").scalar_one()
