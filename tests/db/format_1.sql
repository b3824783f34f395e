PRAGMA application_id = 1198484601;
PRAGMA user_version = 1;
BEGIN TRANSACTION;
CREATE TABLE alembic_version (
	version_num VARCHAR(32) NOT NULL, 
	CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO "alembic_version" VALUES('1');
CREATE TABLE block_kinds (
    block INTEGER NOT NULL,
    kind INTEGER NOT NULL,
    PRIMARY KEY (block, kind)
) WITHOUT ROWID;
INSERT INTO "block_kinds" VALUES(1,3);
INSERT INTO "block_kinds" VALUES(2,1);
INSERT INTO "block_kinds" VALUES(2,2);
INSERT INTO "block_kinds" VALUES(3,4);
INSERT INTO "block_kinds" VALUES(3,5);
INSERT INTO "block_kinds" VALUES(3,6);
INSERT INTO "block_kinds" VALUES(3,7);
INSERT INTO "block_kinds" VALUES(3,8);
INSERT INTO "block_kinds" VALUES(3,9);
INSERT INTO "block_kinds" VALUES(3,10);
INSERT INTO "block_kinds" VALUES(3,11);
INSERT INTO "block_kinds" VALUES(3,12);
INSERT INTO "block_kinds" VALUES(3,13);
INSERT INTO "block_kinds" VALUES(3,23);
INSERT INTO "block_kinds" VALUES(4,14);
INSERT INTO "block_kinds" VALUES(4,15);
INSERT INTO "block_kinds" VALUES(4,16);
INSERT INTO "block_kinds" VALUES(4,17);
INSERT INTO "block_kinds" VALUES(4,18);
INSERT INTO "block_kinds" VALUES(4,19);
INSERT INTO "block_kinds" VALUES(4,20);
INSERT INTO "block_kinds" VALUES(5,21);
INSERT INTO "block_kinds" VALUES(6,22);
CREATE TABLE blocks (
    id INTEGER NOT NULL PRIMARY KEY,
    census INTEGER NOT NULL,
    prefix TEXT NOT NULL,
    checksum INTEGER NOT NULL
);
INSERT INTO "blocks" VALUES(1,1,'q3s3L9-01-69-',805665598837323423);
INSERT INTO "blocks" VALUES(2,1,'q3s3L9-10-69-',1487649084406159365);
INSERT INTO "blocks" VALUES(3,2,'q4s4L4-0-',3604087743456945733);
INSERT INTO "blocks" VALUES(4,3,'fq4s4L4-0-',2041645282867579023);
INSERT INTO "blocks" VALUES(5,4,'q4s4L1024-23410-88aa226f92a2a1ea36-',1054657452559321475);
INSERT INTO "blocks" VALUES(6,4,'q4s4L1024-30412-6e2e4aa227a8d8a9ed-',4262462982212171744);
CREATE TABLE censuses (
    id INTEGER NOT NULL PRIMARY KEY,
    q INTEGER NOT NULL,
    size INTEGER NOT NULL,
    length INTEGER NOT NULL,
    level TEXT NOT NULL,
    total_sets BLOB,
    tail_digits INTEGER NOT NULL
);
INSERT INTO "censuses" VALUES(1,3,3,9,'classes',108,4);
INSERT INTO "censuses" VALUES(2,4,4,4,'classes',64,6);
INSERT INTO "censuses" VALUES(3,4,4,4,'families',64,6);
INSERT INTO "censuses" VALUES(4,4,4,1024,'classes',42749012087930880,12);
CREATE TABLE done_slices (
    "plan" TEXT NOT NULL,
    number INTEGER NOT NULL,
    PRIMARY KEY ("plan", number)
) WITHOUT ROWID;
INSERT INTO "done_slices" VALUES('abb1859235ed4e65729c6ec6e6ddbead',0);
INSERT INTO "done_slices" VALUES('c0b4e0046a2f395c9bffa467d0e9f9c6',0);
INSERT INTO "done_slices" VALUES('cf90fd51b4b9a729ea3bcaaa0bd74b90',0);
INSERT INTO "done_slices" VALUES('def59f9d5c8635bde4058a1318ad4647',0);
CREATE TABLE entries (
    block INTEGER NOT NULL,
    tail INTEGER NOT NULL,
    kind INTEGER NOT NULL,
    PRIMARY KEY (block, tail)
) WITHOUT ROWID;
INSERT INTO "entries" VALUES(1,105,3);
INSERT INTO "entries" VALUES(1,330,3);
INSERT INTO "entries" VALUES(1,600,3);
INSERT INTO "entries" VALUES(1,4201,3);
INSERT INTO "entries" VALUES(1,4426,3);
INSERT INTO "entries" VALUES(1,4696,3);
INSERT INTO "entries" VALUES(1,8297,3);
INSERT INTO "entries" VALUES(1,8522,3);
INSERT INTO "entries" VALUES(1,8792,3);
INSERT INTO "entries" VALUES(2,105,2);
INSERT INTO "entries" VALUES(2,330,2);
INSERT INTO "entries" VALUES(2,600,2);
INSERT INTO "entries" VALUES(2,4201,1);
INSERT INTO "entries" VALUES(2,4426,1);
INSERT INTO "entries" VALUES(2,4696,1);
INSERT INTO "entries" VALUES(2,8297,2);
INSERT INTO "entries" VALUES(2,8522,2);
INSERT INTO "entries" VALUES(2,8792,2);
INSERT INTO "entries" VALUES(2,16489,2);
INSERT INTO "entries" VALUES(2,16714,2);
INSERT INTO "entries" VALUES(2,16984,2);
INSERT INTO "entries" VALUES(2,20585,1);
INSERT INTO "entries" VALUES(2,20810,1);
INSERT INTO "entries" VALUES(2,21080,1);
INSERT INTO "entries" VALUES(2,36969,1);
INSERT INTO "entries" VALUES(2,37194,1);
INSERT INTO "entries" VALUES(2,37464,1);
INSERT INTO "entries" VALUES(3,43176,6);
INSERT INTO "entries" VALUES(3,43501,23);
INSERT INTO "entries" VALUES(3,112825,4);
INSERT INTO "entries" VALUES(3,125494,10);
INSERT INTO "entries" VALUES(3,309481,13);
INSERT INTO "entries" VALUES(3,309550,12);
INSERT INTO "entries" VALUES(3,362746,10);
INSERT INTO "entries" VALUES(3,559146,8);
INSERT INTO "entries" VALUES(3,559471,11);
INSERT INTO "entries" VALUES(3,628795,7);
INSERT INTO "entries" VALUES(3,641716,10);
INSERT INTO "entries" VALUES(3,1178045,10);
INSERT INTO "entries" VALUES(3,1374701,6);
INSERT INTO "entries" VALUES(3,1427966,5);
INSERT INTO "entries" VALUES(3,1890671,8);
INSERT INTO "entries" VALUES(3,1960316,7);
INSERT INTO "entries" VALUES(3,2693683,4);
INSERT INTO "entries" VALUES(4,43176,14);
INSERT INTO "entries" VALUES(4,43501,16);
INSERT INTO "entries" VALUES(4,125494,17);
INSERT INTO "entries" VALUES(4,309481,20);
INSERT INTO "entries" VALUES(4,309550,19);
INSERT INTO "entries" VALUES(4,559146,15);
INSERT INTO "entries" VALUES(4,559471,18);
INSERT INTO "entries" VALUES(5,108982362749161,21);
INSERT INTO "entries" VALUES(6,268997310614258,22);
CREATE TABLE kinds (
    id INTEGER NOT NULL PRIMARY KEY,
    census INTEGER NOT NULL,
    multiplicity BLOB NOT NULL,
    degree INTEGER,
    known JSON NOT NULL,
    old_members INTEGER,
    matrix_classes JSON NOT NULL,
    entries INTEGER NOT NULL
);
INSERT INTO "kinds" VALUES(1,1,2,NULL,'[]',NULL,'[1, 1]',9);
INSERT INTO "kinds" VALUES(2,1,4,NULL,'[]',NULL,'[1, 1]',9);
INSERT INTO "kinds" VALUES(3,1,6,NULL,'[]',NULL,'[1, 1]',9);
INSERT INTO "kinds" VALUES(4,2,1,1,'[]',4,'[2]',2);
INSERT INTO "kinds" VALUES(5,2,2,1,'[]',4,'[2]',1);
INSERT INTO "kinds" VALUES(6,2,2,1,'["paterson", "schmidt", "chen-wang-chao", "parker-tellambura"]',4,'[1]',2);
INSERT INTO "kinds" VALUES(7,2,2,2,'["reducible"]',4,'[2]',2);
INSERT INTO "kinds" VALUES(8,2,2,2,'["paterson", "schmidt", "parker-tellambura", "reducible"]',4,'[1]',2);
INSERT INTO "kinds" VALUES(9,2,4,1,'[]',4,'[2]',0);
INSERT INTO "kinds" VALUES(10,2,4,2,'[]',4,'[2]',4);
INSERT INTO "kinds" VALUES(11,2,4,2,'["reducible"]',4,'[2]',1);
INSERT INTO "kinds" VALUES(12,2,8,2,'[]',4,'[2]',1);
INSERT INTO "kinds" VALUES(13,2,16,2,'["paterson", "schmidt"]',4,'[1]',1);
INSERT INTO "kinds" VALUES(14,3,4,1,'["paterson", "schmidt", "chen-wang-chao", "parker-tellambura"]',4,'[1]',1);
INSERT INTO "kinds" VALUES(15,3,4,2,'["paterson", "schmidt", "parker-tellambura", "reducible"]',4,'[1]',1);
INSERT INTO "kinds" VALUES(16,3,8,1,'[]',4,'[2]',1);
INSERT INTO "kinds" VALUES(17,3,8,2,'[]',4,'[2]',1);
INSERT INTO "kinds" VALUES(18,3,8,2,'["reducible"]',4,'[2]',1);
INSERT INTO "kinds" VALUES(19,3,16,2,'[]',4,'[2]',1);
INSERT INTO "kinds" VALUES(20,3,16,2,'["paterson", "schmidt"]',4,'[1]',1);
INSERT INTO "kinds" VALUES(21,4,8,3,'[]',0,'[1, 2, 1, 2, 1]',1);
INSERT INTO "kinds" VALUES(22,4,16,3,'[]',0,'[2, 1, 2, 2, 2]',1);
INSERT INTO "kinds" VALUES(23,2,4,1,'["mine"]',4,'[2]',1);
CREATE TABLE listed_sets (
    list TEXT NOT NULL,
    q INTEGER NOT NULL,
    size INTEGER NOT NULL,
    length INTEGER NOT NULL,
    place TEXT NOT NULL,
    entries BLOB NOT NULL
);
INSERT INTO "listed_sets" VALUES('mine',4,4,4,'q4s4L4-0-00a9ed',X'00000000000002020002010300020301');
CREATE TABLE lists (
    name TEXT NOT NULL PRIMARY KEY,
    source TEXT NOT NULL,
    sets INTEGER NOT NULL,
    digest TEXT NOT NULL
);
INSERT INTO "lists" VALUES('mine','q4s4L4-0-00a9ed',1,'b4af1dd055d9ddadc89028588b859bb19db528316822627a87c7e40fdc11497c');
CREATE TABLE peak_counts (
    kind INTEGER NOT NULL,
    bin INTEGER NOT NULL,
    entries INTEGER NOT NULL,
    PRIMARY KEY (kind, bin)
) WITHOUT ROWID;
INSERT INTO "peak_counts" VALUES(1,1918,1);
INSERT INTO "peak_counts" VALUES(1,2190,1);
INSERT INTO "peak_counts" VALUES(1,2229,1);
INSERT INTO "peak_counts" VALUES(1,2405,1);
INSERT INTO "peak_counts" VALUES(1,2408,1);
INSERT INTO "peak_counts" VALUES(1,2597,1);
INSERT INTO "peak_counts" VALUES(1,2778,1);
INSERT INTO "peak_counts" VALUES(1,3000,2);
INSERT INTO "peak_counts" VALUES(2,1946,1);
INSERT INTO "peak_counts" VALUES(2,2179,1);
INSERT INTO "peak_counts" VALUES(2,2359,1);
INSERT INTO "peak_counts" VALUES(2,2394,1);
INSERT INTO "peak_counts" VALUES(2,2531,1);
INSERT INTO "peak_counts" VALUES(2,2548,1);
INSERT INTO "peak_counts" VALUES(2,2594,1);
INSERT INTO "peak_counts" VALUES(2,3000,2);
INSERT INTO "peak_counts" VALUES(3,2405,1);
INSERT INTO "peak_counts" VALUES(3,2408,1);
INSERT INTO "peak_counts" VALUES(3,2531,1);
INSERT INTO "peak_counts" VALUES(3,2548,1);
INSERT INTO "peak_counts" VALUES(3,2594,1);
INSERT INTO "peak_counts" VALUES(3,2597,1);
INSERT INTO "peak_counts" VALUES(3,2778,1);
INSERT INTO "peak_counts" VALUES(3,3000,2);
INSERT INTO "peak_counts" VALUES(4,2371,1);
INSERT INTO "peak_counts" VALUES(4,4000,1);
INSERT INTO "peak_counts" VALUES(5,3530,1);
INSERT INTO "peak_counts" VALUES(6,3530,1);
INSERT INTO "peak_counts" VALUES(6,4000,1);
INSERT INTO "peak_counts" VALUES(7,1770,1);
INSERT INTO "peak_counts" VALUES(7,2000,1);
INSERT INTO "peak_counts" VALUES(8,1770,1);
INSERT INTO "peak_counts" VALUES(8,2000,1);
INSERT INTO "peak_counts" VALUES(9,4000,0);
INSERT INTO "peak_counts" VALUES(10,2571,1);
INSERT INTO "peak_counts" VALUES(10,3311,1);
INSERT INTO "peak_counts" VALUES(10,3530,1);
INSERT INTO "peak_counts" VALUES(10,4000,1);
INSERT INTO "peak_counts" VALUES(11,2000,1);
INSERT INTO "peak_counts" VALUES(12,3311,1);
INSERT INTO "peak_counts" VALUES(13,3311,1);
INSERT INTO "peak_counts" VALUES(21,3875,1);
INSERT INTO "peak_counts" VALUES(22,3933,1);
INSERT INTO "peak_counts" VALUES(23,4000,1);
CREATE TABLE peaks (
    block INTEGER NOT NULL,
    tail INTEGER NOT NULL,
    kind INTEGER NOT NULL,
    least INTEGER NOT NULL,
    greatest INTEGER NOT NULL,
    PRIMARY KEY (block, tail)
) WITHOUT ROWID;
INSERT INTO "peaks" VALUES(1,105,3,194546506,277777778);
INSERT INTO "peaks" VALUES(1,330,3,222800330,253070155);
INSERT INTO "peaks" VALUES(1,600,3,218985597,254762018);
INSERT INTO "peaks" VALUES(1,4201,3,217861614,259643668);
INSERT INTO "peaks" VALUES(1,4426,3,300000000,300000000);
INSERT INTO "peaks" VALUES(1,4696,3,239398339,240452766);
INSERT INTO "peaks" VALUES(1,8297,3,191725062,259348120);
INSERT INTO "peaks" VALUES(1,8522,3,235899118,240799693);
INSERT INTO "peaks" VALUES(1,8792,3,300000000,300000000);
INSERT INTO "peaks" VALUES(2,105,2,194546506,194546506);
INSERT INTO "peaks" VALUES(2,330,2,217861614,217861614);
INSERT INTO "peaks" VALUES(2,600,2,259348120,259348120);
INSERT INTO "peaks" VALUES(2,4201,1,222800330,222800330);
INSERT INTO "peaks" VALUES(2,4426,1,300000000,300000000);
INSERT INTO "peaks" VALUES(2,4696,1,240799693,240799693);
INSERT INTO "peaks" VALUES(2,8297,2,254762018,254762018);
INSERT INTO "peaks" VALUES(2,8522,2,239398339,239398339);
INSERT INTO "peaks" VALUES(2,8792,2,300000000,300000000);
INSERT INTO "peaks" VALUES(2,16489,2,253070155,253070155);
INSERT INTO "peaks" VALUES(2,16714,2,300000000,300000000);
INSERT INTO "peaks" VALUES(2,16984,2,235899118,235899118);
INSERT INTO "peaks" VALUES(2,20585,1,218985597,218985597);
INSERT INTO "peaks" VALUES(2,20810,1,240452766,240452766);
INSERT INTO "peaks" VALUES(2,21080,1,300000000,300000000);
INSERT INTO "peaks" VALUES(2,36969,1,277777778,277777778);
INSERT INTO "peaks" VALUES(2,37194,1,259643668,259643668);
INSERT INTO "peaks" VALUES(2,37464,1,191725062,191725062);
INSERT INTO "peaks" VALUES(3,43176,6,237037037,400000000);
INSERT INTO "peaks" VALUES(3,43501,23,237037037,400000000);
INSERT INTO "peaks" VALUES(3,112825,4,400000000,400000000);
INSERT INTO "peaks" VALUES(3,125494,10,200000000,400000000);
INSERT INTO "peaks" VALUES(3,309481,13,257035877,331024852);
INSERT INTO "peaks" VALUES(3,309550,12,257035877,331024852);
INSERT INTO "peaks" VALUES(3,362746,10,331024852,331024852);
INSERT INTO "peaks" VALUES(3,559146,8,176980036,176980036);
INSERT INTO "peaks" VALUES(3,559471,11,176980036,200000000);
INSERT INTO "peaks" VALUES(3,628795,7,176980036,176980036);
INSERT INTO "peaks" VALUES(3,641716,10,176980036,352953943);
INSERT INTO "peaks" VALUES(3,1178045,10,257035877,257035877);
INSERT INTO "peaks" VALUES(3,1374701,6,352953943,352953943);
INSERT INTO "peaks" VALUES(3,1427966,5,352953943,352953943);
INSERT INTO "peaks" VALUES(3,1890671,8,200000000,200000000);
INSERT INTO "peaks" VALUES(3,1960316,7,200000000,200000000);
INSERT INTO "peaks" VALUES(3,2693683,4,237037037,237037037);
INSERT INTO "peaks" VALUES(5,108982362749161,21,369700418,387434250);
INSERT INTO "peaks" VALUES(6,268997310614258,22,381990048,393258571);
CREATE TABLE plans (
    id TEXT NOT NULL PRIMARY KEY,
    census INTEGER NOT NULL,
    settings JSON NOT NULL,
    slices INTEGER NOT NULL,
    shard_counts JSON NOT NULL
);
INSERT INTO "plans" VALUES('def59f9d5c8635bde4058a1318ad4647',1,'{}',1,'[1]');
INSERT INTO "plans" VALUES('c0b4e0046a2f395c9bffa467d0e9f9c6',2,'{}',1,'[1]');
INSERT INTO "plans" VALUES('cf90fd51b4b9a729ea3bcaaa0bd74b90',3,'{}',1,'[1]');
INSERT INTO "plans" VALUES('abb1859235ed4e65729c6ec6e6ddbead',4,'{"sample": 2, "seed": 0}',1,'[1]');
CREATE TABLE runs (
    id TEXT NOT NULL PRIMARY KEY,
    campaign TEXT NOT NULL,
    settings JSON NOT NULL,
    version TEXT NOT NULL,
    started TEXT NOT NULL,
    ended TEXT,
    outcome TEXT
);
INSERT INTO "runs" VALUES('a96631e3177b481ba695a69e9f137d0f','options','{"description": "", "spaces": [{"q": 3, "size": 3, "length": 9, "families": false}], "shard": "1/1", "jobs": 2}','1.0.0','2026-12-21T18:45:01+00:00','2026-12-21T18:45:08+00:00','finished');
INSERT INTO "runs" VALUES('8cf2a40bcf2b47b4a129c8fa92a33254','options','{"description": "", "spaces": [{"q": 4, "size": 4, "length": 4, "families": false}], "shard": "1/1", "jobs": 2}','1.0.0','2026-12-21T18:45:08+00:00','2026-12-21T18:45:08+00:00','finished');
INSERT INTO "runs" VALUES('07e4c5748cad48f88021232ed1581f4b','options','{"description": "", "spaces": [{"q": 4, "size": 4, "length": 4, "families": true}], "shard": "1/1", "jobs": 2}','1.0.0','2026-12-21T18:45:08+00:00','2026-12-21T18:45:08+00:00','finished');
INSERT INTO "runs" VALUES('689c7a6b5fc74e40bba905c435c5a16d','options','{"description": "", "spaces": [{"q": 4, "size": 4, "length": 1024, "families": false, "sample": 2, "seed": 0}], "shard": "1/1", "jobs": 2}','1.0.0','2026-12-21T18:45:08+00:00','2026-12-21T18:45:08+00:00','finished');
CREATE UNIQUE INDEX census_by_space ON censuses (q, size, length, level);
CREATE UNIQUE INDEX block_by_prefix ON blocks (census, prefix);
CREATE INDEX listed_by_shape ON listed_sets (size, length);
CREATE INDEX peak_by_kind ON peaks (kind, greatest);
CREATE TRIGGER entry_deleted AFTER DELETE ON entries BEGIN
    UPDATE kinds SET entries = entries - 1 WHERE id = old.kind;
    DELETE FROM peaks WHERE block = old.block AND tail = old.tail;
END;
CREATE TRIGGER entry_changed AFTER UPDATE OF kind ON entries BEGIN
    UPDATE kinds SET entries = entries - 1 WHERE id = old.kind;
    UPDATE kinds SET entries = entries + 1 WHERE id = new.kind;
    INSERT OR IGNORE INTO block_kinds VALUES (new.block, new.kind);
    UPDATE peaks SET kind = new.kind WHERE block = old.block AND tail = old.tail;
END;
CREATE TRIGGER peak_deleted AFTER DELETE ON peaks BEGIN
    UPDATE peak_counts SET entries = entries - 1
    WHERE kind = old.kind AND bin = (old.greatest + 99899) / 100000;
END;
CREATE TRIGGER peak_changed AFTER UPDATE OF kind ON peaks BEGIN
    UPDATE peak_counts SET entries = entries - 1
    WHERE kind = old.kind AND bin = (old.greatest + 99899) / 100000;
    INSERT INTO peak_counts VALUES (new.kind, (new.greatest + 99899) / 100000, 1)
    ON CONFLICT (kind, bin) DO UPDATE SET entries = entries + 1;
END;
CREATE VIEW classes AS SELECT
    b.prefix || CASE c.tail_digits WHEN 0 THEN '' ELSE printf('%0*x', c.tail_digits, e.tail) END
        AS label,
    c.q, c.size, c.length, k.degree, k.multiplicity, k.known,
    CASE
        WHEN k.known != '[]' THEN 0
        WHEN c.q % 2 = 0 AND c.size & (c.size - 1) = 0 AND c.length > 1 THEN 1
    END AS new,
    k.old_members, k.matrix_classes, p.least / 1e8 AS pmepr_min, p.greatest / 1e8 AS pmepr_max
FROM censuses AS c
    CROSS JOIN blocks AS b ON b.census = c.id
    CROSS JOIN entries AS e ON e.block = b.id
    CROSS JOIN kinds AS k ON k.id = e.kind
    LEFT JOIN peaks AS p ON p.block = e.block AND p.tail = e.tail
WHERE c.level = 'classes';
CREATE VIEW families AS SELECT
    b.prefix || CASE c.tail_digits WHEN 0 THEN '' ELSE printf('%0*x', c.tail_digits, e.tail) END
        AS label,
    c.q, c.size, c.length, k.degree, k.multiplicity, k.known,
    CASE
        WHEN k.known != '[]' THEN 0
        WHEN c.q % 2 = 0 AND c.size & (c.size - 1) = 0 AND c.length > 1 THEN 1
    END AS new,
    k.old_members, k.matrix_classes, p.least / 1e8 AS pmepr_min, p.greatest / 1e8 AS pmepr_max
FROM censuses AS c
    CROSS JOIN blocks AS b ON b.census = c.id
    CROSS JOIN entries AS e ON e.block = b.id
    CROSS JOIN kinds AS k ON k.id = e.kind
    LEFT JOIN peaks AS p ON p.block = e.block AND p.tail = e.tail
WHERE c.level = 'families';
COMMIT;
