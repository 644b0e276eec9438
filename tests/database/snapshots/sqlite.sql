CREATE TABLE "sample" (
  "id" integer NOT NULL PRIMARY KEY AUTOINCREMENT,
  "flag" boolean,
  "int8" smallint,
  "uint8" smallint,
  "uint16" int,
  "int32" int,
  "uint32" bigint,
  "int64" bigint,
  "uint64" bigint,
  "float" float,
  "double" double,
  "text" text,
  "short" varchar(4),
  "email" text,
  "ipv6" text,
  "time" text,
  "uuid" uuid_blob,
  "date" date_text,
  "instant" timestamp_with_timezone_text,
  "base64" blob,
  "file" blob,
  "word" text CHECK ("word" IN ('open', 'it''s')),
  "level" bigint CHECK ("level" IN (-1, 5)),
  "mixed" jsonb_text,
  "list" jsonb_text,
  "object" jsonb_text,
  "union" jsonb_text,
  "any" jsonb_text,
  "nullable" text,
  "cents" bigint,
  "exact_instant" text,
  "exact_uint64" text,
  "exact_text" blob,
  "exact_json" text,
  "narrow" smallint,
  "additional_properties" jsonb_text NOT NULL DEFAULT '{}'
);
CREATE TABLE "defaults" (
  "id" integer NOT NULL PRIMARY KEY AUTOINCREMENT,
  "flag" boolean NOT NULL DEFAULT TRUE,
  "whole" bigint NOT NULL DEFAULT -9223372036854775808,
  "float" float NOT NULL DEFAULT 0.10000000149011612,
  "double" double NOT NULL DEFAULT 1e300,
  "text" text NOT NULL DEFAULT '''); DROP TABLE defaults; -- \'' ? $1 "é"
',
  "uuid" uuid_blob NOT NULL DEFAULT x'123e4567e89b12d3a456426614174000',
  "date" date_text NOT NULL DEFAULT '0000-02-29',
  "instant" timestamp_with_timezone_text NOT NULL DEFAULT '2024-01-02T03:04:05.500+00:00',
  "base64" blob NOT NULL DEFAULT x'005c27ff',
  "word" text NOT NULL DEFAULT 'b' CHECK ("word" IN ('a', 'b')),
  "list" jsonb_text NOT NULL DEFAULT '["it''s \\"]',
  "nullable" text DEFAULT 'some'
);
CREATE TABLE "contact" (
  "id" text NOT NULL,
  "phone" text,
  "mail" text,
  "rank" bigint NOT NULL DEFAULT 1,
  PRIMARY KEY ("id")
);
CREATE TABLE "select; drop 'it'" (
  "type" date_text NOT NULL,
  "column" boolean NOT NULL,
  "größe ?" text,
  "entity_name" text,
  "iterator" text,
  "self" text,
  "row" text,
  "n2fa" text,
  "a_1" text,
  "a1" text,
  PRIMARY KEY ("type", "column")
);
CREATE INDEX "select; drop 'it'_größe ?_idx_178a30b4" ON "select; drop 'it'" ("größe ?");
CREATE TABLE "members" (
  "id" integer NOT NULL PRIMARY KEY AUTOINCREMENT,
  "email" text,
  "pin" text,
  "card" jsonb_text,
  "role" text NOT NULL DEFAULT 'reader' CHECK ("role" IN ('reader', 'staff')),
  "sponsor_id" bigint,
  "favourite" text,
  "additional_properties" jsonb_text NOT NULL DEFAULT '{}',
  "is_admin" boolean NOT NULL DEFAULT FALSE,
  FOREIGN KEY ("sponsor_id") REFERENCES "members" ("id") ON DELETE SET NULL,
  FOREIGN KEY ("favourite") REFERENCES "books" ("isbn") ON DELETE NO ACTION
);
CREATE UNIQUE INDEX "members_email_key_3e209ed8" ON "members" ("email");
CREATE TABLE "books" (
  "isbn" varchar(13) NOT NULL,
  "title" varchar(20) NOT NULL,
  "pages" int NOT NULL DEFAULT 100,
  "blurb" text,
  "donor_id" bigint,
  PRIMARY KEY ("isbn"),
  FOREIGN KEY ("donor_id") REFERENCES "members" ("id") ON DELETE NO ACTION
);
CREATE INDEX "books_donor_id_idx_a1b9000b" ON "books" ("donor_id");
CREATE TABLE "loans" (
  "member_id" bigint NOT NULL,
  "isbn" text NOT NULL,
  PRIMARY KEY ("member_id", "isbn"),
  FOREIGN KEY ("isbn") REFERENCES "books" ("isbn") ON DELETE NO ACTION,
  FOREIGN KEY ("member_id") REFERENCES "members" ("id") ON DELETE CASCADE
);
CREATE TABLE "reminders" (
  "id" integer NOT NULL PRIMARY KEY AUTOINCREMENT,
  "member_id" bigint NOT NULL,
  "isbn" text NOT NULL,
  FOREIGN KEY ("member_id", "isbn") REFERENCES "loans" ("member_id", "isbn") ON DELETE CASCADE
);
CREATE UNIQUE INDEX "reminders_member_id_isbn_key_cb2aee6e" ON "reminders" ("member_id", "isbn");
CREATE TABLE "owners" (
  "id" integer NOT NULL PRIMARY KEY AUTOINCREMENT,
  "mail" text NOT NULL,
  "visits" int NOT NULL DEFAULT 0
);
CREATE UNIQUE INDEX "owners_mail_key_e21a9808" ON "owners" ("mail");
CREATE TABLE "pets" (
  "id" integer NOT NULL PRIMARY KEY AUTOINCREMENT,
  "called" varchar(5) NOT NULL,
  "keeper" int,
  FOREIGN KEY ("keeper") REFERENCES "owners" ("id") ON DELETE SET NULL
);
CREATE INDEX "pets_keeper_called_idx_36f55f18" ON "pets" ("keeper", "called");
