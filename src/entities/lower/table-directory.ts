import type { QualifiedName } from '../../ingot/ingot';
import { displayName, nameKey } from '../../ingot/names';
import { groupBy, keyBy } from '../../support/collections';
import { didYouMean } from '../../support/suggest';
import type { Origin, TableTarget } from '../draft';
import type { Context } from './context';
import type { OpenTable } from './open-table';

/** Finds the table that a foreign key or a relation means. */
export class TableDirectory {
  private readonly byKey: Map<string, OpenTable>;
  private readonly byLabel: Map<string, OpenTable>;
  private readonly byClass: Map<unknown, OpenTable>;
  private readonly byBareName: Map<string, OpenTable[]>;
  private readonly byClassName: Map<string | undefined, OpenTable[]>;

  constructor(
    private readonly tables: readonly OpenTable[],
    private readonly context: Context,
  ) {
    this.byKey = keyBy(tables, (table) => nameKey(table.name));
    this.byLabel = keyBy(tables, (table) => table.label);
    this.byClass = keyBy(tables, (table) => table.draft.entity);
    this.byBareName = groupBy(tables, (table) => table.name.name);
    this.byClassName = groupBy(tables, (table) => table.draft.className);
  }

  find(target: TableTarget, from: OpenTable): OpenTable | undefined {
    if (typeof target === 'function') return this.byClass.get(target);
    if (typeof target === 'object') return this.named(target);
    return (
      this.named({ name: target }) ??
      this.named({ schema: from.name.schema, name: target }) ??
      this.named(splitName(target)) ??
      this.byLabel.get(target) ??
      onlyOne(this.byBareName.get(target)) ??
      onlyOne(this.byClassName.get(target))
    );
  }

  /** Like `find`, but reports a target that is not there. */
  require(target: TableTarget, from: OpenTable, origin: Origin, user: string): OpenTable | undefined {
    return (
      this.find(target, from) ?? this.context.report.error(origin, `${user} refers to ${this.describeMissing(target)}`)
    );
  }

  /** The name of a target that has no entity because it is someone else's. */
  external(target: TableTarget, from: OpenTable): QualifiedName | undefined {
    if (typeof target === 'function' || this.find(target, from)) return undefined;
    const name = this.context.qualify(typeof target === 'string' ? splitName(target) : target);
    return this.context.isIgnored(name) ? name : undefined;
  }

  private named(name: QualifiedName): OpenTable | undefined {
    return this.byKey.get(nameKey(this.context.qualify(name)));
  }

  private describeMissing(target: TableTarget): string {
    if (typeof target === 'function') {
      return `class ${target.name}, which is not a table among the entities. Check its decorator, and that "entities" in the config covers its file.`;
    }
    const name = typeof target === 'string' ? target : displayName(target);
    const rivals = this.byBareName.get(name)?.map((table) => `"${table.label}"`) ?? [];
    if (rivals.length > 1) return `table "${name}", which may be ${rivals.join(' or ')}.`;
    return `table "${name}", which no entity defines.${didYouMean(
      name,
      this.tables.map((table) => table.label),
    )}`;
  }
}

function splitName(text: string): QualifiedName {
  const dot = text.indexOf('.');
  return dot < 0 ? { name: text } : { schema: text.slice(0, dot), name: text.slice(dot + 1) };
}

function onlyOne(tables: readonly OpenTable[] | undefined): OpenTable | undefined {
  return tables?.length === 1 ? tables[0] : undefined;
}
