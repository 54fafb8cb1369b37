import type { Grant, Right, Securable } from '../../ingot/access';
import type { Column } from '../../ingot/column';
import { routineSecurable, schemaSecurable, securable, securableKey, securablesOf } from '../../ingot/grants';
import type { QualifiedName } from '../../ingot/ingot';
import { nameKey, sameName } from '../../ingot/names';
import { schemasCreatedBy } from '../../ingot/sql-object';
import type { Quoting } from '../../sql/quoting';
import { entryOf } from '../../support/collections';
import type { Change } from '../change';
import type { Comparison } from '../comparison';
import { isMatched } from '../pairing/pairs';

/** What a change brings into being that takes grants. */
export function securablesMadeBy(change: Change, quoting: Quoting): Securable[] {
  switch (change.kind) {
    case 'createSchema':
      return [{ kind: 'schema', name: change.name }];
    case 'createTable':
      return [
        ...[change.table, ...(change.table.partitions ?? [])].map((each) => securable('table', each)),
        ...change.table.columns.flatMap((each) => sequenceOf(change.table, each)),
      ];
    case 'repartition':
      return change.pairs.flatMap(({ from, to }) => (to && !from ? securable('table', to) : []));
    case 'addColumn':
      return sequenceOf(change.table, change.column);
    case 'alterColumn':
      return change.edits.some(({ kind }) => kind === 'startNumbering') ? sequenceOf(change.table, change.to) : [];
    case 'create': {
      const { kind, definition } = change.object;
      if (kind === 'sql') return schemasCreatedBy(definition, quoting).map(schemaSecurable);
      if (kind === 'routine') return [routineSecurable(definition)];
      return kind === 'view' || kind === 'sequence' ? [securable(kind, definition)] : [];
    }
    default:
      return [];
  }
}

function sequenceOf({ schema }: QualifiedName, { generation }: Column): Securable[] {
  return generation && 'sequence' in generation
    ? [securable('sequence', { schema, name: generation.sequence.name })]
    : [];
}

/** The old ingot's objects and grants, in the names of the new one. */
export class Holdings {
  readonly #successors = new Map<string, Securable>();
  readonly #existed: ReadonlySet<string>;
  readonly #rights = new Map<string, Map<string, readonly Right[]>>();

  constructor(private readonly comparison: Comparison) {
    const [olds, news] = [securablesOf(comparison.before.ingot), securablesOf(comparison.after.ingot)];
    this.#pairByName(olds, news);
    this.#pairTables();
    this.#existed = new Set([...this.#successors.values()].map(securableKey));
    for (const grant of comparison.before.ingot.grants) this.#follow(grant);
  }

  /** Whether users knew the object before, though it may have been made again. */
  existed(on: Securable): boolean {
    return this.#existed.has(securableKey(on));
  }

  of(on: Securable, role: string): readonly Right[] {
    return this.#rights.get(securableKey(on))?.get(role) ?? [];
  }

  /** A routine whose parameters change is still that routine, unless it has namesakes that change too. */
  #pairByName(olds: readonly Securable[], news: readonly Securable[]): void {
    const [oldKeys, newKeys] = [new Set(olds.map(securableKey)), new Set(news.map(securableKey))];
    const added = news.filter((next) => next.parameters !== undefined && !oldKeys.has(securableKey(next)));
    for (const old of olds.filter(({ kind }) => kind !== 'table')) {
      const heirs = newKeys.has(securableKey(old))
        ? [old]
        : added.filter((next) => next.kind === old.kind && sameName(next, old));
      if (heirs[0] && heirs.length === 1) this.#successors.set(securableKey(old), heirs[0]);
    }
  }

  #pairTables(): void {
    for (const { from, to, columns } of this.comparison.tables.filter(isMatched)) {
      this.#successors.set(securableKey(securable('table', from)), securable('table', to));
      for (const column of columns.filter(isMatched)) {
        const [[old], [next]] = [sequenceOf(from, column.from), sequenceOf(to, column.to)];
        if (old && next) this.#successors.set(securableKey(old), next);
      }
    }
  }

  #follow({ on, role, rights }: Grant): void {
    const next = on.kind === 'schema' ? on : this.#successors.get(securableKey(on));
    if (!next) return;
    const pair = this.comparison.tables.find(
      ({ from }) => on.kind === 'table' && from && nameKey(from) === nameKey(on),
    );
    const kept = rights.flatMap((right) => {
      if (right.column === undefined || !pair || pair.untouched) return right;
      const column = pair.columns.find(({ from }) => from?.name === right.column)?.to?.name;
      return column === undefined ? [] : { ...right, column };
    });
    entryOf(this.#rights, securableKey(next), () => new Map()).set(role, kept);
  }
}
