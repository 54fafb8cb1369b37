import { displayName } from '../../../../ingot/names';
import type { Relation } from '../../catalog/relations';
import { attachment, RELATIONS, type Draft, type Source } from '../../catalog/source';
import { quoteName, quoteQualified } from '../../quote';
import { looksGiven, notNullName } from '../../schema/not-null-name';

/** Since PostgreSQL 18, a NOT NULL is a constraint with a name. */
export interface NotNullRow {
  readonly oid: string;
  readonly table: string;
  readonly name: string;
  readonly column: string;
  readonly definition: string;
  readonly validated: boolean;
  readonly noInherit: boolean;
  readonly inherited: boolean;
  readonly commented: boolean;
}

export async function readNotNulls(source: Source): Promise<NotNullRow[]> {
  if (source.version < 180000) return [];
  return source.rows(`
    SELECT k.oid, c.oid AS table, k.conname AS name, a.attname AS column, pg_get_constraintdef(k.oid) AS definition,
      k.convalidated AS validated, k.connoinherit AS "noInherit", k.coninhcount > 0 AS inherited,
      m.description IS NOT NULL AS commented
    FROM ${RELATIONS} JOIN pg_constraint k ON k.conrelid = c.oid AND k.contype = 'n'
    JOIN pg_attribute a ON a.attrelid = c.oid AND a.attnum = k.conkey[1]
    LEFT JOIN pg_description m ON m.classoid = 'pg_constraint'::regclass AND m.objoid = k.oid
    ORDER BY k.conname`);
}

/** Whether a statement must give it its name: somebody chose that, or another statement needs it. */
export function needsName(row: NotNullRow): boolean {
  return !looksGiven(row.name) || row.commented || row.noInherit;
}

/** What the columns of a modelled table do not say of their constraints. */
export function notNullDrafts(relation: Relation): Draft[] {
  return [...unvalidatedDrafts(relation), ...refiningDrafts(relation)];
}

/** A column whose NOT NULL is unvalidated may hold NULLs. So it counts as nullable, and has the constraint beside it. */
export function unvalidatedDrafts(relation: Relation): Draft[] {
  return relation.notNulls
    .filter(({ validated }) => !validated)
    .map((row) => {
      const constraint = `CONSTRAINT ${quoteName(row.name)}`;
      return draft('constraint', row, relation, `ADD ${constraint} ${row.definition}`, `DROP ${constraint}`);
    });
}

function refiningDrafts(relation: Relation): Draft[] {
  return relation.notNulls
    .filter(({ validated }) => validated)
    .flatMap((row) => {
      const [usual, own] = [quoteName(notNullName(relation.name, row.column)), quoteName(row.name)];
      const rename = (from: string, to: string): string => `RENAME CONSTRAINT ${from} TO ${to}`;
      const naming: Draft = {
        ...draft('name of constraint', row, relation, rename(usual, own), rename(own, usual)),
        nominal: true,
        supplied: needsName(row) ? undefined : row.inherited ? 'surely' : 'perhaps',
      };
      const alter = `ALTER CONSTRAINT ${own}`;
      const keeping: Draft = {
        ...draft('no inheritance of constraint', row, relation, `${alter} NO INHERIT`, `${alter} INHERIT`),
        dependsOn: [displayName(relation.subject), naming.name],
      };
      return [...(usual === own ? [] : [naming]), ...(row.noInherit ? [keeping] : [])];
    });
}

function draft(what: string, { oid, name }: NotNullRow, { subject }: Relation, up: string, down: string): Draft {
  const start = `ALTER TABLE ${quoteQualified(subject)}`;
  return attachment(what, { subject, member: name }, { up: [`${start} ${up}`], down: [`${start} ${down}`] }, [oid]);
}
