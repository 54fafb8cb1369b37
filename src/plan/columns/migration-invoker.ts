import type { Column } from '../../ingot/column';
import { equivalent, same } from '../../ingot/equality';
import type { QualifiedName } from '../../ingot/ingot';
import { isOn, keysOf } from '../../ingot/keys';
import { nameOf } from '../../ingot/names';
import { memberKey } from '../../ingot/object-keys';
import type { Change, ColumnEdit, Fill } from '../change';
import type { Comparison } from '../comparison';
import { isMatched, type ColumnPair, type Matched, type TablePair } from '../pairing/pairs';
import { COMMANDS, type Goal, type Phase } from './commands';
import { conversionOf } from './conversion';
import { rowUpdateOf } from './row-update';

/** Takes each column of a table that stays from its old definition to its new one, by invoking the commands on it. */
export class MigrationInvoker {
  readonly #oldTable: QualifiedName;
  readonly #table: QualifiedName;
  readonly #changes: Change[] = [];

  constructor(
    private readonly pair: Matched<TablePair>,
    private readonly comparison: Comparison,
  ) {
    this.#oldTable = nameOf(pair.from);
    this.#table = nameOf(pair.to);
  }

  changes(): Change[] {
    for (const pair of this.pair.columns) {
      if (isMatched(pair)) this.#change(pair);
      else if (pair.to) this.#add(pair, pair.to);
      else if (pair.from) this.#drop(pair.from);
      if (pair.wasRequired) this.#requireIfEmpty();
    }
    return this.#changes;
  }

  /** With the column's last change, since a later one may restate it. */
  #requireIfEmpty(): void {
    const last = this.#changes.at(-1);
    if (last?.kind === 'addColumn' || last?.kind === 'alterColumn')
      this.#changes.splice(-1, 1, { ...last, requiredIfEmpty: true });
  }

  #add({ fill: given, placeholder, startsEmpty, note }: ColumnPair, column: Column): void {
    const fill = given ?? (startsEmpty ? undefined : this.#ownFill(column));
    let initial = column;
    if (fill || startsEmpty) {
      initial = { ...column, nullable: true, default: undefined, generation: undefined };
    } else if (placeholder !== undefined) {
      initial = { ...column, default: { kind: 'literal', value: placeholder } };
    }
    this.#verify({
      to: column,
      required: !initial.nullable && !initial.default && !initial.generation && !initial.computed,
    });
    this.#changes.push({ kind: 'addColumn', table: this.#table, column: initial, note });
    this.#build(initial, { column, relabelled: false, broken: false, filled: fill !== undefined }, fill);
  }

  /** For a new column whose own values the statement that adds it cannot give to the rows. */
  #ownFill({ name, generation, default: value }: Column): Fill | undefined {
    if (value) return this.comparison.rules.addsWith(value) ? undefined : { kind: 'default' };
    // AUTO_INCREMENT has to come with a key, and one on further columns may have to wait for those.
    const hasOwnKey = (): boolean => keysOf(this.pair.to).some((key) => isOn(key, [name]));
    return generation?.kind === 'autoIncrement' && !hasOwnKey() ? { kind: 'distinct' } : undefined;
  }

  // It stays to the end if it can, so that a backfill may read it and a failure on the way has lost nothing.
  #drop(old: Column): void {
    const goal = { column: old, relabelled: false, filled: false, broken: this.#isBroken(old) };
    const column = this.#invoke('release', old, goal);
    const nameIsWanted = this.pair.to.columns.some(({ name }) => name.toLowerCase() === old.name.toLowerCase());
    const late = !nameIsWanted && (!old.computed || (!goal.broken && this.comparison.lingering.isRead(old.name)));
    this.#changes.push({ kind: 'dropColumn', table: late ? this.#table : this.#oldTable, column, late });
  }

  #change(pair: Matched<ColumnPair>): void {
    const { from, to } = pair;
    const broken = this.#isBroken(from);
    const conversion = conversionOf(pair, this.pair, this.comparison);
    const relabelled = pair.relabel !== undefined;
    if (!broken && !conversion && !relabelled && !from.computed && same(from, to)) return;
    if (to.computed && (broken || conversion || !this.#computesTheSame(from, to))) return this.#recompute(from, to);

    const isEmptied = conversion?.kind === 'discard' && conversion.value === undefined;
    const required = (from.nullable || isEmptied) && !to.nullable;
    const fill = pair.fill ?? (required && to.default ? ({ kind: 'default' } as const) : undefined);
    const goal: Goal = { column: to, conversion, relabelled, broken, filled: fill !== undefined };
    this.#verify({
      from,
      to,
      conversion: pair.filler === undefined ? conversion : undefined,
      required: required && !fill && (conversion?.kind ?? 'cast') === 'cast',
    });
    const renamed = this.#rename(this.#invoke('release', from, goal), to);
    if (conversion?.kind === 'expression' && conversion.staged) this.#stage(renamed, conversion.sql, to);
    this.#build(pair.filler === undefined ? renamed : this.#clear(renamed, pair.filler), goal, fill);
  }

  #stage(column: Column, sql: string, goal: Column): void {
    this.#changes.push({
      kind: 'alterColumn',
      table: this.#table,
      from: column,
      to: column,
      edits: [{ kind: 'stage', sql, goal }],
      phase: 'define',
      rows: rowUpdateOf(this.pair, 'to', this.comparison),
    });
  }

  #clear(required: Column, value: string): Column {
    const goal = { column: { ...required, nullable: true }, relabelled: false, broken: false, filled: false };
    const column = this.#invoke('define', required, goal);
    const rows = rowUpdateOf(this.pair, 'to', this.comparison);
    this.#changes.push({
      kind: 'fillColumn',
      table: this.#table,
      column,
      fill: { kind: 'clear', value },
      required: false,
      rows,
    });
    return column;
  }

  #computesTheSame(from: Column, to: Column): boolean {
    const { renames, rules } = this.comparison;
    const renamed = renames.column(this.#oldTable, from);
    return equivalent({ ...renamed, comment: to.comment }, to, rules.capabilities.quoting);
  }

  // No engine changes every part of a computed column in place, and it holds nothing that cannot be computed again.
  #recompute(from: Column, to: Column): void {
    const column = this.#invoke('release', from, {
      column: { ...from, generation: undefined },
      relabelled: false,
      broken: false,
      filled: false,
    });
    this.#changes.push(
      { kind: 'dropColumn', table: this.#oldTable, column, restored: true },
      { kind: 'addColumn', table: this.#table, column: to, restored: true, former: column },
    );
  }

  #rename(old: Column, to: Column): Column {
    const table = this.#table;
    const column = this.comparison.renames.column(this.#oldTable, old);
    if (old.name !== to.name) {
      this.#changes.push({ kind: 'rename', object: { kind: 'column', table, definition: old }, to: { name: to.name } });
    }
    const [from, goal] = [column.generation, to.generation];
    if (!from || !goal || from.kind === 'autoIncrement' || goal.kind === 'autoIncrement') return column;
    const { name } = goal.sequence;
    if (from.sequence.name !== name)
      this.#changes.push({ kind: 'renameSequence', table, column: to.name, from: from.sequence.name, to: name });
    return { ...column, generation: { ...from, sequence: { ...from.sequence, name } } };
  }

  #build(initial: Column, goal: Goal, fill: Fill | undefined): void {
    const column = this.#invoke('define', initial, goal);
    if (fill)
      this.#changes.push({
        kind: 'fillColumn',
        table: this.#table,
        column,
        fill,
        required: !goal.column.nullable,
        rows: rowUpdateOf(this.pair, 'to', this.comparison),
      });
    this.#invoke('number', this.#invoke('require', column, goal), goal);
  }

  #invoke(phase: Phase, from: Column, goal: Goal): Column {
    const edits: ColumnEdit[] = [];
    let to = from;
    for (const command of COMMANDS[phase]) {
      const [edit, fields] = command(to, goal) || [];
      if (edit) edits.push(edit);
      to = { ...to, ...fields };
    }
    if (edits.length === 0) return from;
    const [table, side] = phase === 'release' ? [this.#oldTable, 'from' as const] : [this.#table, 'to' as const];
    this.#changes.push({
      kind: 'alterColumn',
      table,
      from,
      to,
      edits,
      phase,
      rows: rowUpdateOf(this.pair, side, this.comparison),
    });
    return to;
  }

  #verify(check: Omit<Extract<Change, { kind: 'verifyColumn' }>, 'kind' | 'table'>): void {
    if (this.comparison.inOneTransaction || !(check.required || check.conversion)) return;
    this.#changes.push({ kind: 'verifyColumn', table: this.#oldTable, ...check });
  }

  #isBroken({ name }: Column): boolean {
    const { broken } = this.comparison;
    return broken.size > 0 && broken.has(memberKey('column', this.#oldTable, name));
  }
}
