// Schemas as people and other tools leave them: each is a list of statements.

export const AWKWARD_NAMES = [
  `CREATE TABLE "Table" ("constructor" int, "__proto__" int, "2fa" int, "first name" int, first_name int, "%" int,
     "größe" int, "名前" int, "a'b" int, "x*/y" int, "$\{z}" int, class int)`,
  `CREATE TABLE "index" (id int PRIMARY KEY)`,
  `CREATE TABLE dates (id int PRIMARY KEY, at date, "index" int, FOREIGN KEY ("index") REFERENCES "index" (id))`,
  `CREATE TABLE "user" (id int PRIMARY KEY)`,
  `CREATE TABLE users (id int PRIMARY KEY, FOREIGN KEY (id) REFERENCES "user" (id))`,
  `CREATE TABLE "2024-archive" (id int)`,
  `CREATE TABLE "?" (id int PRIMARY KEY)`,
  `CREATE TABLE "a.b" (id int PRIMARY KEY, "?" int, FOREIGN KEY ("?") REFERENCES "?" (id))`,
  `CREATE TABLE con (id int, note varchar(80) DEFAULT '\` $\{x} "q" \\ it''s', FOREIGN KEY (id) REFERENCES "a.b" (id))`,
];

export const KEYS = [
  `CREATE TABLE posts (id int PRIMARY KEY, slug varchar(20) NOT NULL, CONSTRAINT posts_slug_key UNIQUE (slug))`,
  `CREATE TABLE tags (id int PRIMARY KEY, parent_id int, CONSTRAINT tags_parent_id_fkey FOREIGN KEY (parent_id) REFERENCES tags (id))`,
  `CREATE TABLE post_tags (post_id int, tag_id int, PRIMARY KEY (tag_id, post_id),
     FOREIGN KEY (post_id) REFERENCES posts (id) ON DELETE CASCADE, FOREIGN KEY (tag_id) REFERENCES tags (id))`,
  `CREATE TABLE votes (post_id int NOT NULL, tag_id int NOT NULL, slug varchar(20),
     CONSTRAINT vote_pair FOREIGN KEY (tag_id, post_id) REFERENCES post_tags (tag_id, post_id),
     CONSTRAINT once FOREIGN KEY (slug) REFERENCES posts (slug),
     CONSTRAINT twice FOREIGN KEY (slug) REFERENCES posts (slug) ON UPDATE CASCADE)`,
  `CREATE TABLE covers (post_id int PRIMARY KEY, FOREIGN KEY (post_id) REFERENCES posts (id))`,
  `CREATE TABLE a_b (c int, CONSTRAINT a_b_c_key UNIQUE (c))`,
  `CREATE TABLE a (b_c int, CONSTRAINT a_b_c_key1 UNIQUE (b_c))`,
];

export const POSTGRES_FEATURES = [
  `CREATE EXTENSION citext`,
  `CREATE SCHEMA crm`,
  `CREATE TYPE mood AS ENUM ('low', 'it''s | ok')`,
  `CREATE TYPE crm.people_kind_enum AS ENUM ('a', 'b')`,
  `CREATE TYPE pair AS (a int, b text)`,
  `CREATE DOMAIN percent AS integer CHECK (VALUE <= 100)`,
  `CREATE SEQUENCE tickets AS integer START 10 INCREMENT 5 CYCLE`,
  `CREATE TABLE people (id uuid PRIMARY KEY DEFAULT gen_random_uuid(), email citext UNIQUE, moods mood[] DEFAULT '{low}',
     share percent, p pair, ticket int DEFAULT nextval('tickets'), n smallserial, price numeric(8) DEFAULT 1.50,
     big bigint DEFAULT 9007199254740993, doc jsonb DEFAULT '{"a": [1]}', raw json DEFAULT '{"__proto__":1}',
     tags text[] NOT NULL DEFAULT '{}', grid int[] DEFAULT '{{1,2},{3,4}}', c char, q "char", bits bit(3) DEFAULT '101',
     span interval day to second(2), wait interval DEFAULT '1 day', name varchar(9) COLLATE "C" DEFAULT NULL,
     at timestamp(3) DEFAULT CURRENT_TIMESTAMP, never date DEFAULT 'infinity', far float8 DEFAULT 'Infinity',
     word text DEFAULT 'CURRENT_TIMESTAMP', lines text DEFAULT E'a\\r\\nb', bytes bytea DEFAULT '\\x00ff',
     twice int GENERATED ALWAYS AS (ticket * 2) STORED, CHECK (ticket > 0), CHECK (ticket < n))`,
  `CREATE TABLE crm.people (id bigint GENERATED ALWAYS AS IDENTITY (START 100 SEQUENCE NAME crm.ids) PRIMARY KEY,
     kind crm.people_kind_enum, person uuid REFERENCES people DEFERRABLE INITIALLY DEFERRED, during tsrange,
     EXCLUDE USING gist (during WITH &&), CONSTRAINT late UNIQUE (kind) DEFERRABLE)`,
  `CREATE SCHEMA "v1.0" CREATE TABLE one (id int PRIMARY KEY) CREATE TABLE two (id int REFERENCES one)`,
  `CREATE TABLE nothing ()`,
  `CREATE TABLE ranks (id int CHECK (id BETWEEN 1 AND 5 AND id <> 3), spare serial)`,
  `CREATE FUNCTION next_rank() RETURNS int LANGUAGE sql AS 'SELECT max(id) + 1 FROM ranks'`,
  `ALTER TABLE ranks ALTER id SET DEFAULT next_rank(), ALTER spare DROP NOT NULL`,
  `CREATE FUNCTION idle() RETURNS void LANGUAGE sql AS ''`,
  `CREATE INDEX by_mail ON people (lower(email) text_pattern_ops DESC NULLS LAST, ticket) INCLUDE (n) WHERE n > 0`,
  `CREATE INDEX ON people USING gin (doc jsonb_path_ops) WITH (fastupdate = off)`,
  `CREATE TABLE events (id int, day date, PRIMARY KEY (id, day)) PARTITION BY RANGE (day)`,
  `CREATE TABLE events_old PARTITION OF events DEFAULT`,
  `CREATE TABLE notes (id int, day date, FOREIGN KEY (id, day) REFERENCES events)`,
  `CREATE FUNCTION touch() RETURNS trigger LANGUAGE plpgsql AS $f$
BEGIN
/*
import x from 'y';
export const z = \`$\{1}\`;
*/
  RETURN NEW;
END $f$`,
  `CREATE FUNCTION twice(int) RETURNS int LANGUAGE sql IMMUTABLE AS 'SELECT $1 * 2'`,
  `CREATE FUNCTION twice(text) RETURNS text LANGUAGE sql AS 'SELECT $1 || $1'`,
  `CREATE PROCEDURE "delete"() LANGUAGE sql AS 'DELETE FROM notes'`,
  `CREATE TRIGGER touch BEFORE INSERT OR UPDATE OF n ON people FOR EACH ROW WHEN (NEW.n > 1) EXECUTE FUNCTION touch('x')`,
  `CREATE VIEW crm.recent AS SELECT id FROM people WHERE n > 1 WITH CHECK OPTION`,
  `CREATE MATERIALIZED VIEW totals AS SELECT twice(ticket) AS t FROM people`,
  `CREATE UNIQUE INDEX ON totals (t)`,
  `COMMENT ON TABLE people IS E'two\\nlines'`,
  `COMMENT ON COLUMN people.n IS '*/ it''s'`,
];

export const MYSQL_FEATURES = [
  `SET sql_mode = 'NO_ENGINE_SUBSTITUTION', foreign_key_checks = 0`,
  `ALTER DATABASE COLLATE utf8mb4_unicode_ci`,
  `CREATE TABLE orphans (parent_id int, FOREIGN KEY (parent_id) REFERENCES gone (id))`,
  `CREATE TABLE items (id bigint unsigned AUTO_INCREMENT PRIMARY KEY, code int(5) zerofill, flag tinyint(1) NOT NULL DEFAULT 0,
     level tinyint(1) DEFAULT 3, kind enum('a','it''s') DEFAULT 'a', marks set('x','y') DEFAULT 'x,y', bits bit(4) DEFAULT b'101',
     price decimal(8,2) DEFAULT 1.50, ratio float(6,3), born date NOT NULL DEFAULT '0000-00-00', y year,
     seen timestamp(3) NOT NULL DEFAULT CURRENT_TIMESTAMP(3) ON UPDATE CURRENT_TIMESTAMP(3), made datetime DEFAULT (now()),
     name varchar(200) CHARACTER SET latin1 COLLATE latin1_bin NOT NULL DEFAULT '' COMMENT 'it''s', body mediumtext,
     hash binary(4) DEFAULT 'ab', doc json, twice bigint AS (code * 2) STORED, place point NOT NULL,
     KEY by_name (name(10), born), FULLTEXT KEY words (body), SPATIAL KEY (place), UNIQUE KEY (code),
     CONSTRAINT cheap CHECK (price < 100)) COMMENT 'stock' ROW_FORMAT = COMPACT`,
  `CREATE TABLE logs (day date NOT NULL, n int NOT NULL AUTO_INCREMENT, PRIMARY KEY (day, n)) ENGINE = MyISAM CHARSET = utf8mb3`,
  `CREATE TABLE cache (a int, b int, KEY (a), KEY sorted (b) USING BTREE, PRIMARY KEY (b, a) USING BTREE) ENGINE = MEMORY`,
  `CREATE TABLE files (path varchar(500) NOT NULL, PRIMARY KEY (path(100)))`,
  `CREATE TRIGGER z_first BEFORE INSERT ON items FOR EACH ROW SET NEW.name = 'a\\'b'`,
  `CREATE TRIGGER a_second BEFORE INSERT ON items FOR EACH ROW BEGIN\n  SET NEW.level = 1;\nEND`,
  `CREATE FUNCTION half(n int) RETURNS int DETERMINISTIC RETURN n DIV 2`,
  `CREATE PROCEDURE forget() DELETE FROM logs`,
  `CREATE SQL SECURITY INVOKER VIEW cheap_items AS SELECT i.id, half(i.code) AS \`order\`, 'a, from \`b\`' AS note
     FROM items i LEFT JOIN cache c ON c.a = i.id WHERE i.price < 5 ORDER BY i.id`,
  `SET sql_mode = 'ANSI_QUOTES'`,
];
