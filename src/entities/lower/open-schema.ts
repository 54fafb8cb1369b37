import { TOP_LEVEL_KINDS } from '../../ingot/kinds';
import type { SchemaDraft } from '../draft';
import type { Context } from './context';
import { NamedEnums } from './enums';
import { junctionsOf } from './junctions';
import { OpenTable } from './open-table';
import { RelationResolver } from './relations';
import { TableDirectory } from './table-directory';

export interface OpenSchema {
  readonly draft: Required<SchemaDraft>;
  /** By name, so that nothing depends on the order of the files. */
  readonly tables: readonly OpenTable[];
  readonly enums: NamedEnums;
}

/** The first half of lowering: types, keys and relations, which is all that the models need. */
export function openSchema(drafts: readonly SchemaDraft[], context: Context): OpenSchema {
  const draft = merge(drafts);
  const enums = new NamedEnums(draft, context);
  const entities = draft.tables.map((table) => new OpenTable(enums.complete(table), context)).sort(byLabel);
  const directory = new TableDirectory(entities, context);
  const junctions = junctionsOf(entities, directory, context).map((table) => new OpenTable(table, context));
  const tables = [...entities, ...junctions].sort(byLabel);
  const resolver = new RelationResolver(directory, context);
  for (const table of tables) for (const key of table.draft.foreignKeys ?? []) resolver.addForeignKey(table, key);
  for (const table of entities) {
    for (const each of table.draft.relations ?? []) if (each.kind !== 'manyToMany') resolver.addRelation(table, each);
  }
  return { draft, tables, enums };
}

function merge(drafts: readonly SchemaDraft[]): Required<SchemaDraft> {
  const collections = [...Object.values(TOP_LEVEL_KINDS).map(({ collection }) => collection), 'queries' as const];
  const merged = collections.map((each) => [each, drafts.flatMap((draft): readonly object[] => draft[each] ?? [])]);
  return Object.fromEntries(merged) as Required<SchemaDraft>;
}

function byLabel(left: OpenTable, right: OpenTable): number {
  return left.label < right.label ? -1 : Number(left.label > right.label);
}
