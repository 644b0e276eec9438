BEGIN TRANSACTION;
CREATE TABLE "attachments" (
  "id" integer NOT NULL PRIMARY KEY AUTOINCREMENT,
  "note_id" bigint NOT NULL,
  "size" bigint NOT NULL,
  "content" blob NOT NULL,
  FOREIGN KEY ("note_id") REFERENCES "notes" ("id") ON DELETE CASCADE
);
INSERT INTO "attachments" VALUES(1,3,256,X'000102030405060708090A0B0C0D0E0F101112131415161718191A1B1C1D1E1F202122232425262728292A2B2C2D2E2F303132333435363738393A3B3C3D3E3F404142434445464748494A4B4C4D4E4F505152535455565758595A5B5C5D5E5F606162636465666768696A6B6C6D6E6F707172737475767778797A7B7C7D7E7F808182838485868788898A8B8C8D8E8F909192939495969798999A9B9C9D9E9FA0A1A2A3A4A5A6A7A8A9AAABACADAEAFB0B1B2B3B4B5B6B7B8B9BABBBCBDBEBFC0C1C2C3C4C5C6C7C8C9CACBCCCDCECFD0D1D2D3D4D5D6D7D8D9DADBDCDDDEDFE0E1E2E3E4E5E6E7E8E9EAEBECEDEEEFF0F1F2F3F4F5F6F7F8F9FAFBFCFDFEFF');
INSERT INTO "attachments" VALUES(2,3,0,X'');
INSERT INTO "attachments" VALUES(3,3,9,X'5C783030272D2D0D0A');
CREATE TABLE "changes" (
  "id" integer NOT NULL PRIMARY KEY AUTOINCREMENT,
  "kind" text NOT NULL CHECK ("kind" IN ('created', 'updated', 'deleted')),
  "note_id" bigint NOT NULL
);
INSERT INTO "changes" VALUES(1,'created',1);
INSERT INTO "changes" VALUES(2,'created',2);
INSERT INTO "changes" VALUES(3,'created',3);
INSERT INTO "changes" VALUES(4,'created',4);
INSERT INTO "changes" VALUES(5,'created',5);
INSERT INTO "changes" VALUES(6,'created',6);
INSERT INTO "changes" VALUES(7,'updated',1);
INSERT INTO "changes" VALUES(8,'updated',4);
INSERT INTO "changes" VALUES(9,'deleted',6);
CREATE TABLE "notes" (
  "id" integer NOT NULL PRIMARY KEY AUTOINCREMENT,
  "author_id" bigint NOT NULL,
  "created_at" timestamp_with_timezone_text NOT NULL,
  "title" varchar(120) NOT NULL,
  "text" varchar(10000),
  "pinned" boolean NOT NULL DEFAULT FALSE
);
INSERT INTO "notes" VALUES(1,1,'2026-12-20T06:40:02.966404783+00:00','Engines','{"json": [1.0]}',0);
INSERT INTO "notes" VALUES(2,2,'2026-12-20T06:40:03.147055083+00:00','Engines','',1);
INSERT INTO "notes" VALUES(3,1,'2026-12-20T06:40:03.370484971+00:00','''); DROP TABLE notes; --','one

-- two
	\N $1 ? %_  ﻿',0);
INSERT INTO "notes" VALUES(4,1,'2026-12-20T06:40:03.638406615+00:00','🦀🦀🦀🦀🦀🦀🦀🦀🦀🦀🦀🦀🦀🦀🦀🦀🦀🦀🦀🦀🦀🦀🦀🦀🦀🦀🦀🦀🦀🦀🦀🦀🦀🦀🦀🦀🦀🦀🦀🦀🦀🦀🦀🦀🦀🦀🦀🦀🦀🦀🦀🦀🦀🦀🦀🦀🦀🦀🦀🦀🦀🦀🦀🦀🦀🦀🦀🦀🦀🦀🦀🦀🦀🦀🦀🦀🦀🦀🦀🦀🦀🦀🦀🦀🦀🦀🦀🦀🦀🦀🦀🦀🦀🦀🦀🦀🦀🦀🦀🦀🦀🦀🦀🦀🦀🦀🦀🦀🦀🦀🦀🦀🦀🦀🦀🦀🦀🦀🦀🦀',NULL,1);
INSERT INTO "notes" VALUES(5,2,'2026-12-20T06:40:03.771270890+00:00','1e3','é é שלום',0);
CREATE TABLE "sessions" (
  "user_id" bigint NOT NULL,
  "expires_at" timestamp_with_timezone_text NOT NULL,
  "token_hash" blob NOT NULL,
  PRIMARY KEY ("token_hash"),
  FOREIGN KEY ("user_id") REFERENCES "users" ("id") ON DELETE CASCADE
);
INSERT INTO "sessions" VALUES(2,'2026-12-27T06:40:02.622248061+00:00',X'6307E5B073DD2F221390624FD915FA7BAC8D6BB6B94307CD03CD6735AB54999E');
CREATE TABLE "users" (
  "id" integer NOT NULL PRIMARY KEY AUTOINCREMENT,
  "email" text NOT NULL,
  "name" varchar(80) NOT NULL,
  "friends" jsonb_text NOT NULL DEFAULT '[]',
  "password_hash" text NOT NULL
);
INSERT INTO "users" VALUES(1,'ada@example.com','Ada','[]','$argon2id$v=19$m=19456,t=2,p=1$PZi+j0rxE5s/Ng8VnZpkjQ$Z0RwzT9tTfAvfxLIy+1hHc5zr/GApp5KdBdX8GznNhA');
INSERT INTO "users" VALUES(2,'o''brien+notes@example.com',' 007 ','[{"email":"zoe@example.com","name":"Zoë \"Z\" \\ O''Neil"},{"name":"null"},{"name":"𝔘𝔘𝔘𝔘𝔘𝔘𝔘𝔘𝔘𝔘𝔘𝔘𝔘𝔘𝔘𝔘𝔘𝔘𝔘𝔘𝔘𝔘𝔘𝔘𝔘𝔘𝔘𝔘𝔘𝔘𝔘𝔘𝔘𝔘𝔘𝔘𝔘𝔘𝔘𝔘𝔘𝔘𝔘𝔘𝔘𝔘𝔘𝔘𝔘𝔘𝔘𝔘𝔘𝔘𝔘𝔘𝔘𝔘𝔘𝔘𝔘𝔘𝔘𝔘𝔘𝔘𝔘𝔘𝔘𝔘𝔘𝔘𝔘𝔘𝔘𝔘𝔘𝔘𝔘𝔘"}]','$argon2id$v=19$m=19456,t=2,p=1$72FutqWJgaxtdf+0MAr4uQ$vqVaaTu8sElEzYRCvm8kMA7LpBWEMfzuXhrHv1LVmf0');
CREATE UNIQUE INDEX "users_email_key_b941361b" ON "users" ("email");
CREATE INDEX "sessions_expires_at_idx_65187580" ON "sessions" ("expires_at");
CREATE UNIQUE INDEX "notes_author_id_title_key_febd0471" ON "notes" ("author_id", "title");
CREATE INDEX "attachments_note_id_idx_e0d78f29" ON "attachments" ("note_id");
DELETE FROM "sqlite_sequence";
INSERT INTO "sqlite_sequence" VALUES('users',2);
INSERT INTO "sqlite_sequence" VALUES('notes',6);
INSERT INTO "sqlite_sequence" VALUES('changes',9);
INSERT INTO "sqlite_sequence" VALUES('attachments',4);
COMMIT;
