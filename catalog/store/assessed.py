"""The record of which baselines a census was compared with, and of an upgrade under way."""

from sqlalchemy import Connection, null, select, update

from golaysets.catalog.store.tallies import Tally
from golaysets.core.baselines.names import BASELINES
from golaysets.db.schema import censuses


def upgraded_through(connection: Connection, tally: Tally) -> str:
    """Return the prefix of the last block that was compared with all of today's baselines."""
    noted = connection.scalar(select(censuses.c.upgrading).filter_by(id=tally.id))
    return noted["through"] if noted and tuple(noted["baselines"]) == BASELINES else ""


def note_upgraded_through(connection: Connection, tally: Tally, prefix: str) -> None:
    noted = {"baselines": BASELINES, "through": prefix}
    connection.execute(update(censuses).filter_by(id=tally.id).values(upgrading=noted))


def note_upgraded(connection: Connection, tally: Tally) -> None:
    values = {"baselines": BASELINES, "upgrading": null()}
    connection.execute(update(censuses).filter_by(id=tally.id).values(values))
    tally.baselines = BASELINES
