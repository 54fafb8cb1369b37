import { classify as classifyMySql } from '../../src/dialects/mysql/running/statements';
import { classify as classifyPostgres } from '../../src/dialects/postgres/running/statements';
import { readStatements, setsDelimiter } from '../../src/sql/read-statements';
import { nameText } from '../../src/sql/statement';

const read = (sql, quoting) =>
  readStatements(sql, quoting).map(({ verb, kind, name }) => `${verb} ${kind} ${nameText(name)}`.trim());

test.each([
  ['/* a /* b */ ; */ DROP TABLE IF EXISTS s."T";;', ['drop table s.T']],
  ['DO $x$ BEGIN; END $x$; -- a\u2028; DROP TABLE a\nTRUNCATE ONLY b', ['do', 'truncate table b']],
  ['CREATE UNIQUE INDEX CONCURRENTLY ON t (a); (SELECT 1)', ['create index', 'select']],
  ['CREATE RULE r AS ON INSERT TO t DO (SELECT 1; DELETE FROM u); END', ['create rule r', 'end']],
  [
    'CREATE OR REPLACE PROCEDURE p() BEGIN ATOMIC SELECT 1; DELETE FROM t; END; DROP MATERIALIZED VIEW v',
    ['create procedure p', 'drop materialized view v'],
  ],
])('PostgreSQL: %s', (sql, expected) => {
  expect(read(sql, 'standard')).toEqual(expected);
});

test.each([
  ['/* a /* b */ DROP TABLE 2fa; # ; DROP TABLE b', ['drop table 2fa']],
  [`/*M!999999\\- sandbox */ /*!50001 SELECT '*/;' */; /*M! DROP TABLE a */`, ['select', 'drop table a']],
  ['CREATE ALGORITHM=MERGE DEFINER=`event`@`%` SQL SECURITY INVOKER VIEW v AS SELECT 1', ['create view v']],
  [
    'CREATE DEFINER = CURRENT_USER() PROCEDURE p() BEGIN IF a THEN BEGIN DO 1; END; END IF; DROP TABLE a; END; DROP TABLE b; IF a THEN DO 1; END IF',
    ['create procedure p', 'drop table b', 'if'],
  ],
  [
    'CREATE PROCEDURE p() BEGIN SELECT begin, CASE WHEN a THEN 1 END FROM t; DROP TABLE a; END; DROP TABLE b',
    ['create procedure p', 'drop table b'],
  ],
  [
    'CREATE TRIGGER a BEFORE INSERT ON t FOR EACH ROW SET NEW.n = IF(1, 2, 3); DROP TABLE b; CREATE TRIGGER c BEFORE UPDATE ON t FOR EACH ROW IF 1 THEN DELETE FROM u; END IF',
    ['create trigger a', 'drop table b', 'create trigger c'],
  ],
  ['CREATE PROCEDURE p() REPEAT DELETE FROM a; UNTIL 1 END REPEAT; DO 1', ['create procedure p', 'do']],
])('MySQL: %s', (sql, expected) => {
  expect(read(sql, 'mysql')).toEqual(expected);
});

test('the runner sees the same statements', () => {
  expect(classifyPostgres('/* a /* b */ c */ COMMIT')).toBe('control');
  expect(classifyPostgres('CREATE FUNCTION f() RETURNS int BEGIN ATOMIC SELECT 1; END')).toBe('transactional');
  expect(classifyMySql('CREATE PROCEDURE a() BEGIN DO 1; END; CREATE PROCEDURE b() BEGIN DO 1; END')).toBe('script');
});

test.each([
  ['DROP PROCEDURE p;\ndelimiter $$\nCREATE PROCEDURE p() BEGIN DO 1; END$$', true],
  [`CREATE TABLE t (\ndelimiter char(1) DEFAULT '; DELIMITER //')`, false],
])('DELIMITER in %j: %s', (sql, expected) => {
  expect(setsDelimiter(sql, 'mysql')).toBe(expected);
});
