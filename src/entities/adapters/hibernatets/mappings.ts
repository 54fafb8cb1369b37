import { groupBy } from '../../../support/collections';
import { UsageError, messageOf } from '../../../support/errors';
import type { Annotation, EntityClass } from '../../annotations';
import type { ColumnDraft, LinkDraft } from '../../draft';
import { IGNORED, describeOrigin, isRecord, readOptions } from '../options';
import { asClass } from '../selectors';
import type { DraftContext } from '../vocabulary';
import { COLUMN, UNBOUND, columnFrom, type ColumnOptions } from './columns';
import type { DeferredTarget } from './deferral';

export enum Mappings {
  OneToMany,
  OneToOne,
}

/** A table to which mappings may still add columns. */
export interface MappedTable {
  readonly entity: EntityClass;
  readonly columns: Map<string, ColumnDraft>;
  readonly relations: LinkDraft[];
}

export interface Mapping {
  readonly origin: Annotation;
  readonly source: MappedTable;
  readonly target: MappedTable;
  readonly many: boolean;
  /** The name of the column that refers: the target's for a one-to-many, else the source's. */
  readonly column: string;
  readonly options: ColumnOptions;
}

const MAPPING = { ...COLUMN, lazyLoad: IGNORED, loadType: IGNORED };

/** The class, or a promise of it. */
export function targetOf({ args: [, written] }: Annotation): unknown {
  return isRecord(written) && 'deferred' in written ? (written as unknown as DeferredTarget).deferred() : written;
}

export async function readMapping(
  origin: Annotation,
  source: MappedTable,
  tableOf: (entity: EntityClass) => MappedTable | undefined,
  { report }: DraftContext,
): Promise<Mapping | undefined> {
  const [type, , key, written] = origin.args;
  const options = readOptions<ColumnOptions>(written, MAPPING, origin, report) ?? {};
  try {
    if (type !== Mappings.OneToMany && type !== Mappings.OneToOne)
      throw new UsageError('its first argument must be one of Mappings.');
    const entity = asClass(await targetOf(origin));
    const target = tableOf(entity);
    if (!target) throw new UsageError(`class ${entity.name} has no @table.`);
    const many = type === Mappings.OneToMany;
    const column = many ? keyName(key) : origin.property;
    if (typeof column !== 'string') throw new UsageError("a one-to-many needs the name of the target's column.");
    return { origin, source, target, many, column, options };
  } catch (error) {
    return report.error(origin, `${describeOrigin(origin)}: ${messageOf(error)}`);
  }
}

function keyName(key: unknown): unknown {
  return typeof key === 'function' ? key(new Proxy({}, { get: (_, name) => name })) : key;
}

/** The one-to-ones that make a column optional: its own, and those beside a one-to-many to the same target. */
function singlesFor(holder: MappedTable, column: string, mappings: readonly Mapping[]): Mapping[] {
  const owners = mappings.filter((each) => each.many && each.target === holder && each.column === column);
  return mappings.filter(
    (each) =>
      !each.many &&
      ((each.source === holder && each.column === column) ||
        (each.target === holder && owners.some(({ source }) => source === each.source))),
  );
}

/** Adds each mapping's column, unless it is declared, and its relation. */
export function applyMappings(mappings: readonly Mapping[], { dialect, foreignKeys, report }: DraftContext): void {
  const ends = mappings.map((mapping) => {
    const { origin, source, target, many, column: name, options } = mapping;
    const [holder, referenced] = many ? [target, source] : [source, target];
    const key = [...referenced.columns.values()].find((column) => column.primary);
    const column: ColumnDraft = holder.columns.get(name) ?? {
      ...columnFrom(origin, name, { type: 'binding', ...options }, dialect),
      formerly: { fields: { nullable: options.nullable ?? !many } },
    };
    const singles = singlesFor(holder, name, mappings);
    const formerly = {
      fields: column.formerly?.fields ?? { nullable: column.nullable ?? true },
      causes: singles.map((each) => ({ entity: each.source.entity, column: each.column })),
    };
    // The library decides whether a binding is optional, whatever its options say.
    const bound = { ...column, type: key?.type ?? UNBOUND, nullable: singles.length > 0, formerly };
    holder.columns.set(name, column.type === UNBOUND ? bound : column);
    return { mapping, holder, referenced, key };
  });
  const byHolder = groupBy(ends, (end) => end.holder);
  for (const { mapping, holder, referenced, key } of ends) {
    const { origin, source, target, many, column } = mapping;
    const isShared = byHolder
      .get(holder)
      ?.some((other) => other.mapping.column === column && other.referenced !== referenced);
    const isAlike = holder.columns.get(column)?.type?.name === key?.type?.name;
    const obstacle = isShared ? 'refers to several tables' : isAlike ? undefined : 'does not have the type of the key';
    if (foreignKeys && key && obstacle) {
      report.warn(
        origin,
        `${describeOrigin(origin)} gets no foreign key: ${holder.entity.name}.${column} ${obstacle}.`,
      );
    }
    const side = many ? { holder: 'there' as const, there: [column] } : { holder: 'here' as const, here: [column] };
    const constraint = foreignKeys && !obstacle ? {} : undefined;
    source.relations.push({
      kind: 'link',
      origin,
      property: origin.property ?? '',
      target: target.entity,
      many,
      ...side,
      constraint,
    });
  }
}
