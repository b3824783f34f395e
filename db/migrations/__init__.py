"""Alembic migrations, one for each catalog format version."""
