PRAGMA page_size = 4096;
PRAGMA journal_mode = delete;
PRAGMA user_version = 1;
BEGIN TRANSACTION;
CREATE TABLE decisions (
        id INTEGER PRIMARY KEY AUTOINCREMENT, made REAL, data TEXT);
INSERT INTO "decisions" VALUES(1,1.79784780507392024989e+09,'[["/ROOT/Files/Papers/bill summer.txt", "/ROOT/Files/Papers/bill spring.txt"], ["xxh3:0e8aa45477c70bcaa92646e8a740e38e"], ["xxh3:0e8aa45477c70bcaa92646e8a740e38e", "xxh3:270feb46d13cedb7a3eb678b862577d5"], {}]');
INSERT INTO "decisions" VALUES(2,1.79784780508355712886e+09,'[["/ROOT/Files/Downloads/packing.txt", "/ROOT/Files/Papers/packing.txt"], [], ["xxh3:bac249e53e1226ad1879d2c24c1a7c1c"], {"xxh3:bac249e53e1226ad1879d2c24c1a7c1c": 2}]');
DELETE FROM "sqlite_sequence";
INSERT INTO "sqlite_sequence" VALUES('decisions',2);
COMMIT;
