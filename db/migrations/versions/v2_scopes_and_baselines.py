"""Format 2: scopes, origins, and the baselines that each census was assessed against.

No row of `entries` changes, so it takes a moment on a catalog of any size.
"""

from alembic import op

revision = "2"
down_revision = "1"

_STATEMENTS = """
ALTER TABLE censuses ADD COLUMN scope TEXT NOT NULL DEFAULT 'construction'

ALTER TABLE censuses ADD COLUMN baselines JSON NOT NULL DEFAULT
'["davis-jedwab", "paterson", "schmidt", "chen-wang-chao", "parker-tellambura", "reducible"]'

ALTER TABLE censuses ADD COLUMN upgrading JSON

ALTER TABLE kinds ADD COLUMN origin TEXT

ALTER TABLE kinds ADD COLUMN orderings BLOB

DROP INDEX census_by_space

CREATE UNIQUE INDEX census_by_space ON censuses (q, size, length, level, scope)

DROP VIEW classes

DROP VIEW families

CREATE VIEW spaces AS SELECT q, size, length, scope, level, baselines,
    (SELECT ifnull(sum(entries), 0) FROM kinds WHERE census = censuses.id) AS entries
FROM censuses
"""

# Two names that a user's list could have are now built in.
_RENAMING = """
UPDATE lists SET name = '{name} (list)' WHERE name = '{name}'

UPDATE listed_sets SET list = '{name} (list)' WHERE list = '{name}'

UPDATE kinds SET known = replace(known, '"{name}"', '"{name} (list)"')
"""

_VIEW = """
CREATE VIEW {name} AS SELECT
    {label} AS label,
    c.q, c.size, c.length, k.degree, k.multiplicity, k.known,
    CASE
        WHEN k.known != '[]' THEN 0
        WHEN c.q % 2 = 0 AND c.size & (c.size - 1) = 0 AND c.length > 1{assessed} THEN 1
    END AS new,
    k.old_members, {matrix_classes}, p.least / 1e8 AS pmepr_min, p.greatest / 1e8 AS pmepr_max{more}
FROM censuses AS c
    CROSS JOIN blocks AS b ON b.census = c.id
    CROSS JOIN entries AS e ON e.block = b.id
    CROSS JOIN kinds AS k ON k.id = e.kind
    LEFT JOIN peaks AS p ON p.block = e.block AND p.tail = e.tail
WHERE c.level = '{level}' AND c.scope {relation} 'construction'
"""
_OF_CONSTRUCTION = {
    "label": """b.prefix
        || CASE c.tail_digits WHEN 0 THEN '' ELSE printf('%0*x', c.tail_digits, e.tail) END""",
    "assessed": "",
    "matrix_classes": "k.matrix_classes",
    "more": "",
    "relation": "=",
}
_OF_WIDER_SCOPES = {
    "label": """CASE c.level WHEN 'families' THEN 'f' ELSE '' END
        || printf('pq%ds%dL%d', c.q, c.size, c.length) || rtrim('-' || lower(hex(e.tail)), '-')""",
    "assessed": """ AND (
            k.origin = 'construction'
            OR k.origin IN ('paraunitary', 'turned') AND c.size >= 4 AND c.length > c.size
                AND c.length & (c.length - 1) = 0
        )""",
    "matrix_classes": "NULL AS matrix_classes",
    "more": ", c.scope, k.origin",
    "relation": "!=",
}


def upgrade() -> None:
    statements = _STATEMENTS.split("\n\n")
    for name in ("isolated-vertex", "butson"):
        statements += _RENAMING.format(name=name).split("\n\n")
    for level in ("classes", "families"):
        statements.append(_VIEW.format(name=level, level=level, **_OF_CONSTRUCTION))
        statements.append(_VIEW.format(name=f"wider_{level}", level=level, **_OF_WIDER_SCOPES))
    for statement in statements:
        op.get_bind().exec_driver_sql(statement.strip())
