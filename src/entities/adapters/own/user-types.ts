import type { WrittenType } from '../../../dialects/shared/schema/type-system';
import type * as Api from '../../decorators/definitions';
import { isSql, type Sql } from '../../decorators/sql';
import type { CompositeDraft, DomainDraft, Drafted } from '../../draft';
import type { Report } from '../../report';
import {
  ANYTHING,
  either,
  expecting,
  FLAG,
  isRecord,
  listOf,
  NAME,
  readOptions,
  required,
  SQL,
  TEXT,
  type ShapeOf,
} from '../options';
import { flag, textOf } from './values';

const TYPED = { type: required(SQL), collation: NAME };
const FIELD: ShapeOf<Api.FieldDefinition> = { name: required(NAME), ...TYPED };
const CHECKS = expecting(
  'such SQL by the names of the checks',
  (value) => isRecord(value) && !isSql(value) && Object.values(value).every((each) => SQL.accepts(each)),
);

export const DOMAIN: ShapeOf<Omit<Api.DomainDefinition, 'name' | 'schema'>> = {
  ...TYPED,
  nullable: FLAG,
  defaultValue: ANYTHING,
  check: either(SQL, CHECKS),
  comment: TEXT,
};

export const COMPOSITE: ShapeOf<Omit<Api.CompositeDefinition, 'name' | 'schema'>> = {
  fields: required(listOf(expecting('an object', isRecord), 'a list of { name, type }')),
  comment: TEXT,
};

export function draftDomain({
  nullable,
  defaultValue,
  check = {},
  ...domain
}: Drafted<Api.DomainDefinition>): DomainDraft {
  const checks = typeof check === 'string' || isSql(check) ? [[undefined, check] as const] : Object.entries(check);
  return {
    ...domain,
    type: written(domain.type),
    required: flag(nullable === false),
    default: isSql(defaultValue)
      ? { kind: 'sql', sql: defaultValue.text }
      : defaultValue === undefined
        ? undefined
        : { kind: 'value', value: defaultValue },
    checks: checks.map(([name, condition]) => ({ name, expression: textOf(condition) })),
    comment: domain.comment || undefined,
  };
}

export function draftComposite(type: Drafted<Api.CompositeDefinition>, report: Report): CompositeDraft {
  const fields = type.fields.flatMap(
    (field) => readOptions<Api.FieldDefinition>(field, FIELD, type.origin, report) ?? [],
  );
  return {
    ...type,
    fields: fields.map((field) => ({ ...field, type: written(field.type) })),
    comment: type.comment || undefined,
  };
}

function written(type: string | Sql): WrittenType {
  return { name: textOf(type), verbatim: isSql(type) };
}
