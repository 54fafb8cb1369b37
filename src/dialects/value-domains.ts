import type { Column } from '../ingot/column';
import type { DialectName } from './dialect';
import * as mysql from './mysql/value-domains';
import * as postgres from './postgres/value-domains';
import type { ValueDomain } from './value-domain';

/** An enum's values must be on the column's type, as in an entity's model. */
export function valueDomainOf(column: Column, dialect: DialectName): ValueDomain {
  return dialect === 'postgres' ? postgres.domainOf(column) : mysql.domainOf(column, dialect);
}
