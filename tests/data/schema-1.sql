-- A database as schema 1 stores it. Every later release must open it whole.
PRAGMA application_id = 1348029268;
PRAGMA user_version = 1;
BEGIN TRANSACTION;
CREATE TABLE changes (
        id INTEGER PRIMARY KEY, step INTEGER NOT NULL REFERENCES steps ON DELETE CASCADE,
        before TEXT, after TEXT);
INSERT INTO "changes" VALUES(1,1,NULL,'["word", 1, "推し活,,,", "user", "on", ""]');
INSERT INTO "changes" VALUES(2,2,NULL,'["rule", 1, "[@noun] [@prefix] -> +C9 = 5", "user", "on", ""]');
INSERT INTO "changes" VALUES(3,3,NULL,'["constraint", 1, "外国/人/参政/権", "correction", "on", ""]');
INSERT INTO "changes" VALUES(4,3,NULL,'["constraint", 2, "犬(名詞,一般)/だ(助動詞)", "guard", "on", ""]');
INSERT INTO "changes" VALUES(5,3,NULL,'["rule", 2, "[surface=参政 tag=名詞,サ変接続,*,*,*,*] -> -2438", "solver", "on", ""]');
CREATE TABLE items (
        kind TEXT NOT NULL, id INTEGER NOT NULL, text TEXT NOT NULL, origin TEXT NOT NULL,
        state TEXT NOT NULL, note TEXT NOT NULL, PRIMARY KEY (kind, id));
INSERT INTO "items" VALUES('word',1,'推し活,,,','user','on','');
INSERT INTO "items" VALUES('rule',1,'[@noun] [@prefix] -> +C9 = 5','user','on','');
INSERT INTO "items" VALUES('constraint',1,'外国/人/参政/権','correction','on','');
INSERT INTO "items" VALUES('constraint',2,'犬(名詞,一般)/だ(助動詞)','guard','on','');
INSERT INTO "items" VALUES('rule',2,'[surface=参政 tag=名詞,サ変接続,*,*,*,*] -> -2438','solver','on','');
CREATE TABLE meta (key TEXT PRIMARY KEY, value NOT NULL);
INSERT INTO "meta" VALUES('dictionary','ipadic');
INSERT INTO "meta" VALUES('fingerprint','2c5295903722be14');
INSERT INTO "meta" VALUES('revision',8);
CREATE TABLE steps (id INTEGER PRIMARY KEY, label TEXT NOT NULL, undone INTEGER NOT NULL);
INSERT INTO "steps" VALUES(1,'add word 推し活',0);
INSERT INTO "steps" VALUES(2,'add rule [@noun] [@prefix] -> +C9 = 5',0);
INSERT INTO "steps" VALUES(3,'correct 外国人参政権',0);
CREATE INDEX changes_by_step ON changes (step);
COMMIT;
