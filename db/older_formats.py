"""Reading a catalog of an older format without changing its file, which may be read-only.

Temporary views take the names of its tables, and show them as the migrations would leave them.
"""

import sqlite3

_RENAMED = "CASE WHEN {0} IN ('isolated-vertex', 'butson') THEN {0} || ' (list)' ELSE {0} END"
_VIEWS = {
    1: {
        "censuses": """*, 'construction' AS scope, NULL AS upgrading,
            '["davis-jedwab", "paterson", "schmidt", "chen-wang-chao", "parker-tellambura",
              "reducible"]' AS baselines""",
        "kinds": """id, census, multiplicity, degree, old_members, matrix_classes, entries,
            NULL AS origin, NULL AS orderings,
            replace(replace(known, '"butson"', '"butson (list)"'),
                '"isolated-vertex"', '"isolated-vertex (list)"') AS known""",
        "lists": f"{_RENAMED.format('name')} AS name, source, sets, digest",
        "listed_sets": f"{_RENAMED.format('list')} AS list, q, size, length, place, entries",
    }
}


def show_as_newest(reader: sqlite3.Connection) -> None:
    """Call it on a connection that only reads, before `query_only` is turned on."""
    (version,) = reader.execute("PRAGMA user_version").fetchone()
    if version in _VIEWS:
        reader.execute("PRAGMA temp_store = MEMORY")
        for table, columns in _VIEWS[version].items():
            reader.execute(f"CREATE TEMP VIEW {table} AS SELECT {columns} FROM main.{table}")
