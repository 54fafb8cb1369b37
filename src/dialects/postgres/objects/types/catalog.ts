import type { ColumnDefault } from '../../../../ingot/column';
import { sortedChecks, type Composite, type Domain } from '../../../../ingot/user-types';
import { unwrap } from '../../../../sql/expressions';
import { flag } from '../../../shared/catalog/catalog-text';
import { reproducible } from '../../catalog/expressions';
import type { Found, Survey } from '../../catalog/reader';
import { attachment, IN_USER_SCHEMA, standsAlone, type Draft, type NamedRow, type Source } from '../../catalog/source';
import { quoteName, quoteQualified } from '../../quote';
import { defaultOf } from '../columns/catalog';
import { isPlainCollation, toTyped } from './typed';

interface TypedRow {
  readonly type: string;
  readonly collation?: string;
}

interface TypeRow extends NamedRow {
  readonly comment?: string;
}

interface CheckRow {
  readonly oid: string;
  readonly name: string;
  readonly expression: string;
  readonly valid: boolean;
}

interface DomainRow extends TypeRow, TypedRow {
  readonly required: boolean;
  readonly default?: string;
  readonly checks?: readonly CheckRow[];
}

/** A name that the server gave a domain's NOT NULL. */
export const USUAL_NOT_NULL = '_not_null[0-9]*$';

// Whether the model can hold the type `o`. Any other is read as an SQL object.
export const IS_PLAIN_DOMAIN = `(${isPlainCollation('o.typcollation')} AND NOT EXISTS (
  SELECT FROM pg_constraint WHERE contypid = o.oid AND contype = 'n' AND conname !~ '${USUAL_NOT_NULL}'))`;
export const IS_PLAIN_COMPOSITE = `NOT EXISTS (
  SELECT FROM pg_attribute WHERE attrelid = o.typrelid AND NOT attisdropped AND NOT ${isPlainCollation('attcollation')})`;

const HEAD = `o.oid, n.nspname AS schema, o.typname AS name, obj_description(o.oid, 'pg_type') AS comment`;
const TYPES = `pg_type o JOIN pg_namespace n ON n.oid = o.typnamespace AND ${IN_USER_SCHEMA}
  AND ${standsAlone('pg_type', 'o.oid')}`;

/** Expressions keep all their parentheses, as the SQL objects that an earlier release pulled have them. */
export async function readDomains({ source }: Survey): Promise<Found<Domain>> {
  const rows = await source.rows<DomainRow>(`
    SELECT ${HEAD}, format_type(b.oid, o.typtypmod) AS type, l.collname AS collation, o.typnotnull AS required,
      pg_get_expr(o.typdefaultbin, 0) AS default,
      (SELECT json_agg(json_build_object('oid', oid, 'name', conname, 'expression', pg_get_expr(conbin, 0), 'valid', convalidated)
        ORDER BY conname) FROM pg_constraint WHERE contypid = o.oid AND contype = 'c') AS checks
    FROM ${TYPES} JOIN pg_type b ON b.oid = o.typbasetype
    LEFT JOIN pg_collation l ON l.oid = o.typcollation AND o.typcollation <> b.typcollation
    WHERE ${IS_PLAIN_DOMAIN} ORDER BY 2, 3`);
  const text = (sql: string): string => reproducible(source.unqualify(sql));
  const definitions = rows.map((row): Domain => {
    const type = source.unqualify(row.type);
    const valid = (row.checks ?? []).filter((check) => check.valid);
    return {
      ...source.qualify(row),
      ...toTyped(type, row.collation),
      required: flag(row.required),
      default: row.default === undefined ? undefined : domainDefault(text(row.default), type),
      checks: sortedChecks(
        valid.map(({ name, expression }) => ({ name, expression: unwrap(text(expression), 'standard') })),
      ),
      comment: row.comment,
    };
  });
  const drafts = rows.flatMap((row) =>
    (row.checks ?? []).flatMap((check) =>
      check.valid ? [] : unvalidated(row, { ...check, expression: text(check.expression) }, source),
    ),
  );
  return { definitions, entries: rows, drafts, hasComments: true };
}

export function domainDefault(sql: string, type: string): ColumnDefault {
  return defaultOf(unwrap(sql, 'standard'), type);
}

function unvalidated(row: DomainRow, { oid, name, expression }: CheckRow, source: Source): Draft {
  const subject = source.qualify(row);
  const start = `ALTER DOMAIN ${quoteQualified(subject)}`;
  const statements = {
    up: [`${start} ADD CONSTRAINT ${quoteName(name)} CHECK (${expression}) NOT VALID`],
    down: [`${start} DROP CONSTRAINT ${quoteName(name)}`],
  };
  return attachment('constraint', { subject, member: name }, statements, [oid]);
}

export async function readComposites({ source }: Survey): Promise<Found<Composite>> {
  const rows = await source.rows<TypeRow & { readonly fields?: readonly (TypedRow & { readonly name: string })[] }>(`
    SELECT ${HEAD},
      (SELECT json_agg(json_build_object('name', a.attname, 'type', format_type(t.oid, a.atttypmod), 'collation', l.collname)
          ORDER BY a.attnum)
        FROM pg_attribute a JOIN pg_type t ON t.oid = a.atttypid
        LEFT JOIN pg_collation l ON l.oid = a.attcollation AND a.attcollation <> t.typcollation
        WHERE a.attrelid = c.oid AND NOT a.attisdropped) AS fields
    FROM ${TYPES} JOIN pg_class c ON c.oid = o.typrelid AND c.relkind = 'c'
    WHERE ${IS_PLAIN_COMPOSITE} ORDER BY 2, 3`);
  const definitions = rows.map((row) => ({
    ...source.qualify(row),
    fields: (row.fields ?? []).map(({ name, type, collation }) => ({
      name,
      ...toTyped(source.unqualify(type), collation),
    })),
    comment: row.comment,
  }));
  return { definitions, entries: rows, hasComments: true };
}
