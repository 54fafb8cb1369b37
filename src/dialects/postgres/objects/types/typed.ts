import type { Typed } from '../../../../ingot/user-types';
import { compact } from '../../../../support/compact';
import { words, type PlannedStep } from '../../../shared/ddl/planned-step';
import { commentOn } from '../../ddl/alter-table';
import { quoteName } from '../../quote';
import { formatType, POSTGRES_TYPES } from '../../schema/types';

export function typedSql({ type, collation }: Typed): string {
  return words(formatType(type), collation && `COLLATE ${quoteName(collation)}`);
}

/** From a type in the server's own words. */
export function toTyped(type: string, collation: string | undefined): Typed {
  return compact({ type: POSTGRES_TYPES.resolve({ name: type, verbatim: true }).type, collation });
}

export function commentSteps(target: string, from: string | undefined, to: string | undefined): PlannedStep[] {
  return from === to ? [] : [commentOn(target, to)];
}

/** The model names a collation without its schema. */
export function isPlainCollation(oid: string): string {
  return `(${oid} = 0 OR pg_collation_is_visible(${oid}))`;
}
