import type { Dialect } from '../../dialects/dialect';
import type { Conventions } from '../../dialects/shared/schema/conventions';
import type { TypeSystem } from '../../dialects/shared/schema/type-system';
import type { Grant } from '../../ingot/access';
import type { Capabilities } from '../../ingot/capabilities';
import { securableKey } from '../../ingot/grants';
import type { EnumType, Ingot } from '../../ingot/ingot';
import { nameKey } from '../../ingot/names';
import type { Table } from '../../ingot/table';
import { groupBy, keyBy } from '../../support/collections';
import type { Names } from '../naming/names';
import type { Export } from '../source/syntax';
import { DerivedNames } from './derived-names';

/** What it takes to say a schema in decorators. */
export interface Design {
  readonly capabilities: Capabilities;
  readonly conventions: Conventions;
  readonly types: TypeSystem;
  readonly names: Names;
  readonly derived: DerivedNames;
  /** These are all by `nameKey`. */
  readonly tables: ReadonlyMap<string, Table>;
  readonly enums: ReadonlyMap<string, EnumType>;
  /** By the `securableKey` of what they are on. */
  readonly grants: ReadonlyMap<string, readonly Grant[]>;
  /** The enums that only one column has, and that are named after it. Their values stand on that column. */
  readonly inlineEnums: Set<string>;
  /** The TypeScript types of enums, where there are such. */
  readonly enumTypes: Map<string, Export>;
  readonly domains: Ingot['domains'];
}

export function designFor(ingot: Ingot, dialect: Dialect, names: Names): Design {
  const capabilities = dialect.capabilities;
  const derived = new DerivedNames(ingot, capabilities);
  return {
    capabilities,
    conventions: dialect.conventions,
    types: dialect.types,
    names,
    derived,
    tables: keyBy(ingot.tables, nameKey),
    enums: keyBy(ingot.enums, nameKey),
    grants: groupBy(ingot.grants, ({ on }) => securableKey(on)),
    inlineEnums: inlineEnumsOf(ingot, derived),
    enumTypes: new Map(),
    domains: ingot.domains,
  };
}

function inlineEnumsOf({ tables }: Ingot, derived: DerivedNames): Set<string> {
  const uses = tables.flatMap((table) =>
    table.columns.flatMap(({ name, type }) => (type.enum ? { table, column: name, named: type.enum } : [])),
  );
  const lone = [...groupBy(uses, ({ named }) => nameKey(named)).values()].filter((group) => group.length === 1).flat();
  const inline = lone.filter(
    ({ table, column, named }) => named.schema === table.schema && !derived.given(named.name, table, column, 'enum'),
  );
  return new Set(inline.map(({ named }) => nameKey(named)));
}
