import { deriveName } from '../../../ingot/names';
import { annotator, type Annotation, type Decorator, type EntityClass } from '../../annotations';
import type { IndexDraft, TableDraft, UniqueDraft } from '../../draft';
import { IGNORED, NAME, NAMES, TEXT, expecting, oneOf, readOptions, required } from '../options';
import {
  classAnnotation,
  perEngine,
  propertiesOf,
  recorders,
  reportTableless,
  type Adapter,
  type DraftContext,
} from '../vocabulary';
import { VOCABULARY, draftColumn, isText } from './columns';
import { getDBConfig } from './db-config';
import { Mappings, applyMappings, readMapping, type MappedTable, type Mapping } from './mappings';

interface TableOptions {
  readonly name?: string;
  readonly collation?: string;
  readonly constraints?: readonly unknown[];
}

const TABLE = {
  name: TEXT,
  collation: NAME,
  constraints: expecting('a list', Array.isArray),
  usePrototypeAssignInsteadOf0ArgsConstructor: IGNORED,
};
const CONSTRAINT = { type: required(oneOf('unique')), columns: required(NAMES) };

/** How much of a text column the library's unique keys cover on MySQL, where two whole ones would not fit in a key. */
const TEXT_PREFIX = 128;

/** The library gives it to every table that it creates. */
const COLLATION = 'utf8mb4_general_ci';

const { table, column, primary, reference } = recorders(VOCABULARY, 'table', 'column', 'primary', 'reference');

function mapping(...args: unknown[]): Decorator {
  // A failed import() is reported when the mapping is read, and must not end the process before that.
  Promise.resolve(args[1]).catch(() => undefined);
  return annotator(VOCABULARY, 'mapping', args);
}

class ExtendedMapItem {}
primary()(ExtendedMapItem.prototype, 'id');
column()(ExtendedMapItem.prototype, 'value');
column()(ExtendedMapItem.prototype, 'key');
table()(ExtendedMapItem);

async function draftTables(classes: readonly EntityClass[], context: DraftContext): Promise<TableDraft[]> {
  const tables = new Map<EntityClass, MappedTable & { origin: Annotation }>();
  const annotationsIn = (entity: EntityClass): Annotation[] => [...propertiesOf(entity, VOCABULARY).values()].flat();
  const tableOf = (entity: EntityClass): MappedTable | undefined => {
    const origin = classAnnotation(entity, VOCABULARY, 'table');
    if (origin && !tables.has(entity)) {
      const declared = annotationsIn(entity).filter(
        ({ decorator }) => decorator === 'column' || decorator === 'primary',
      );
      const columns = new Map(declared.map((each) => draftColumn(each, context)).map((draft) => [draft.name, draft]));
      tables.set(entity, { entity, origin, columns, relations: [] });
    }
    return tables.get(entity);
  };
  classes.forEach(tableOf);
  reportTableless(classes, VOCABULARY, 'table', context.report);
  const mappings: Mapping[] = [];
  // A mapping's target joins the tables while they are being walked, wherever its file is.
  for (const source of tables.values()) {
    for (const origin of annotationsIn(source.entity).filter(({ decorator }) => decorator === 'mapping')) {
      const read = await readMapping(origin, source, tableOf, context);
      if (read) mappings.push(read);
    }
  }
  applyMappings(mappings, context);
  return [...tables.values()].map((each) => draftTable(each, each.origin, context));
}

function draftTable(
  { entity, columns, relations }: MappedTable,
  origin: Annotation,
  { dialect, report }: DraftContext,
): TableDraft {
  const options = readOptions<TableOptions>(origin.args[0], TABLE, origin, report) ?? {};
  const name = options.name || entity.name.toLowerCase();
  const keys = (options.constraints ?? []).flatMap(
    (each) => readOptions<{ columns: string[] }>(each, CONSTRAINT, origin, report) ?? [],
  );
  const nameOf = (parts: string[]): string => deriveName(parts, dialect.capabilities.maxNameLength);
  const uniques = keys.map((key): UniqueDraft => ({
    origin,
    name: nameOf([name, ...key.columns]),
    columns: key.columns,
  }));
  const indexes = keys.map((key): IndexDraft => {
    const parts = key.columns.map((each) => ({
      column: each,
      length: isText(columns.get(each)) ? TEXT_PREFIX : undefined,
    }));
    return { origin, name: nameOf(['unique', name, ...key.columns]), parts, unique: true };
  });
  const constraints = perEngine<Pick<TableDraft, 'uniques' | 'indexes'>>(dialect, { uniques }, { indexes });
  const implied = perEngine(dialect, undefined, COLLATION);
  return {
    origin,
    entity,
    name,
    className: entity.name,
    collation: options.collation ?? implied,
    formerly: implied && !options.collation ? { fields: { charset: undefined, collation: undefined } } : undefined,
    columns: [...columns.values()],
    relations,
    ...constraints,
  };
}

export const ADAPTER: Adapter = {
  exports: { table, column, primary, reference, mapping, Mappings, ExtendedMapItem, getDBConfig },
  draft: async (classes, context) => ({ tables: await draftTables(classes, context) }),
};
