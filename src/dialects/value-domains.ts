import type { Column } from '../ingot/column';
import type { EnumType } from '../ingot/ingot';
import type { TableHead } from '../ingot/table';
import type { DialectName } from './dialect';
import * as mysql from './mysql/value-domains';
import * as postgres from './postgres/value-domains';
import type { ValueDomain } from './value-domain';

export function valueDomainOf(
  column: Column,
  table: TableHead,
  enums: readonly EnumType[],
  dialect: DialectName,
): ValueDomain {
  return dialect === 'postgres' ? postgres.domainOf(column.type, enums) : mysql.domainOf(column, table, dialect);
}
