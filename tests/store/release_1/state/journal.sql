PRAGMA page_size = 4096;
PRAGMA journal_mode = wal;
PRAGMA user_version = 1;
BEGIN TRANSACTION;
CREATE TABLE cleanups (
        id INTEGER PRIMARY KEY AUTOINCREMENT, started REAL, folder BLOB);
INSERT INTO "cleanups" VALUES(1,1.79784780473727655411e+09,CAST('/ROOT/Set aside' AS BLOB));
INSERT INTO "cleanups" VALUES(2,1.79784780475889182085e+09,CAST('/ROOT/Set aside' AS BLOB));
CREATE TABLE moves (
        id INTEGER PRIMARY KEY, cleanup INTEGER, path BLOB, size INTEGER, digest TEXT,
        location BLOB, state TEXT);
INSERT INTO "moves" VALUES(1,1,CAST('/ROOT/Files/Downloads/keys (1).txt' AS BLOB),42,'xxh3:717b167aa94bcce5264e8d9adf243b57',CAST('/ROOT/Set aside/Downloads/keys (1).txt' AS BLOB),'moved');
INSERT INTO "moves" VALUES(2,2,CAST('/ROOT/Files/Downloads/seeds (1).txt' AS BLOB),40,'xxh3:10aed3606657e9aa646a67c1de9c4d1d',CAST('/ROOT/Set aside/Downloads/seeds (1).txt' AS BLOB),'restored');
CREATE INDEX moves_by_cleanup ON moves (cleanup);
DELETE FROM "sqlite_sequence";
INSERT INTO "sqlite_sequence" VALUES('cleanups',2);
COMMIT;
