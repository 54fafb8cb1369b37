import { namesIn } from '../../sql/names';
import type { Capabilities } from '../capabilities';
import type { QualifiedName } from '../ingot';
import { memberKey, type ObjectKey } from '../object-keys';
import type { TableMember } from '../objects';
import type { Table } from '../table';
import type { Disturbance } from './dependency';
import type { NameIndex } from './name-index';

/** Where the rules of dependency look things up. */
export interface Lookup {
  readonly capabilities: Capabilities;
  readonly names: NameIndex;
  table(name: QualifiedName): Table | undefined;
  membersOf(table: Table): TableMember[];
}

export function columnsIn(sql: string, table: Table, { capabilities }: Lookup): ObjectKey[] {
  const names = namesIn(sql, capabilities.quoting);
  const columns = table.columns.filter(({ name }) => names.has(name.toLowerCase()));
  return columns.map(({ name }) => memberKey('column', table, name));
}

export function provided(condition: boolean, disturbance: Disturbance): Disturbance[] {
  return condition ? [disturbance] : [];
}
