import { listItems, unwrap } from '../../src/sql/expressions';
import { quotedName, quotedString } from '../../src/sql/quoting';
import { renameInSql, withoutQualifier } from '../../src/sql/rewrite';
import { lastingKindOf, openingOf } from '../../src/sql/statement';

test('only parentheses around the whole expression come off', () => {
  expect(unwrap("((a = ')'))", 'standard')).toBe("a = ')'");
  expect(unwrap('(a) + (b)', 'standard')).toBe('(a) + (b)');
});

test('a list splits outside brackets and strings', () => {
  expect(listItems("f(1, 2), ARRAY[3, 4], ','", 'standard')).toEqual(['f(1, 2)', 'ARRAY[3, 4]', "','"]);
});

test('each flavour quotes in its own way', () => {
  expect([quotedName('a"`', 'standard'), quotedName('a"`', 'mysql')]).toEqual(['"a""`"', '`a"```']);
  expect([quotedString("'\\", 'standard'), quotedString("'\\", 'mysql')]).toEqual(["'''\\'", "'''\\\\'"]);
});

test('rewriting leaves strings, functions and inner parts of names alone', () => {
  expect(renameInSql("a(a, 'a')", new Map([['a', 'b']]), 'mysql')).toBe("a(`b`, 'a')");
  expect(withoutQualifier("app.t, x.app.c, 'app.t'", 'standard', 'app')).toBe("t, x.app.c, 'app.t'");
});

test.each([
  ['CREATE MATERIALIZED VIEW v AS SELECT 1', 'view'],
  ['CREATE TEXT SEARCH DICTIONARY d (TEMPLATE = simple)', 'dictionary'],
  ['CREATE TEMP TABLE t ()', undefined],
  ['DROP TABLE t', undefined],
])('what lasts of %s', (sql, kind) => {
  expect(lastingKindOf(openingOf(sql, 'standard'))).toBe(kind);
});
