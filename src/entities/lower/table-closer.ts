import { compileWhere } from '../../conditions/compile-where';
import type { Policy } from '../../ingot/access';
import type { Capabilities } from '../../ingot/capabilities';
import type { Column } from '../../ingot/column';
import type { Routine } from '../../ingot/ingot';
import { backingKeys } from '../../ingot/keys';
import type { TableMember } from '../../ingot/objects';
import type { Check, ForeignKey, Index, Table, Trigger, TriggerAction, TriggerEvent, Unique } from '../../ingot/table';
import { compact } from '../../support/compact';
import type { CheckDraft, ConditionDraft, Drafted, IndexDraft, Origin, PolicyDraft, TriggerDraft } from '../draft';
import type { TypedColumn } from './columns';
import type { Context } from './context';
import type { NamedEnums } from './enums';
import type { Namer } from './namer';
import type { OpenTable } from './open-table';
import { lowerPartitions } from './partitions';
import { withoutSemicolon } from './statement';

const EVENTS: readonly TriggerEvent[] = ['INSERT', 'UPDATE', 'DELETE', 'TRUNCATE'];

export interface MemberOrigin {
  readonly kind: TableMember['kind'];
  readonly name: string;
  readonly origin: Origin;
}

/** Names an open table's members, and lowers each to the form that the dialect has for it. */
export class TableCloser {
  /** Of the members other than columns. */
  readonly origins: MemberOrigin[] = [];
  /** The functions that hold the bodies of its triggers. */
  readonly routines: Drafted<Routine>[] = [];

  constructor(
    private readonly table: OpenTable,
    private readonly namer: Namer,
    private readonly enums: NamedEnums,
    private readonly context: Context,
  ) {}

  close(): Table {
    const { table, namer, context } = this;
    const { draft } = table;
    const { className, junction, comment, engine, charset, collation, rowFormat } = draft;
    const keyName = (): string =>
      draft.primaryKey?.name ?? context.conventions.primaryKeyName ?? namer.derive(table, [], 'pkey');
    const hasKey = table.primaryKey.length > 0;
    if (!hasKey && draft.primaryKey?.name)
      context.report.error(draft.origin, `table ${table.label} has a primaryKeyName but no primary key.`);
    const uniques = this.uniques();
    const closed = compact<Table>({
      ...table.name,
      className,
      junction,
      comment: comment || undefined,
      engine,
      charset,
      collation,
      rowFormat,
      partitionBy: draft.partitionBy,
      storage: draft.storage,
      partitions: lowerPartitions(draft, context),
      columns: table.columns.map((column) => this.column(column)),
      primaryKey: hasKey ? { name: keyName(), columns: table.primaryKey } : undefined,
      uniques: context.capabilities.uniqueConstraints ? uniques : [],
      checks: (draft.checks ?? []).flatMap((check) => this.check(check) ?? []),
      foreignKeys: this.foreignKeys(),
      indexes: [
        ...(context.capabilities.uniqueConstraints ? [] : uniques.map(asIndex)),
        ...(draft.indexes ?? []).flatMap((index) => this.index(index) ?? []),
      ],
      triggers: inFiringOrder((draft.triggers ?? []).flatMap((trigger) => this.trigger(trigger) ?? [])),
      policies: (draft.policies ?? []).map((policy) => this.policy(policy)),
      rowSecurity: draft.rowSecurity,
    });
    return context.conventions.canonicalTable(
      context.capabilities.foreignKeysNeedIndex ? withBackingIndexes(closed, context.capabilities) : closed,
    );
  }

  private name(
    kind: MemberOrigin['kind'],
    member: { origin: Origin; name?: string },
    parts: readonly string[],
    suffix: string,
  ): string {
    const name = member.name ?? this.namer.derive(this.table, parts, suffix);
    this.origins.push({ kind, name, origin: member.origin });
    return name;
  }

  private column({ draft, column }: TypedColumn): Column {
    const { generation, name } = column;
    const derive = (suffix: string): string => this.namer.derive(this.table, [name], suffix);
    if (generation && 'sequence' in generation && generation.sequence.name === '') {
      return { ...column, generation: { ...generation, sequence: { ...generation.sequence, name: derive('seq') } } };
    }
    return this.enums.hoist(column, draft, () => ({ ...this.table.name, name: derive('enum') }));
  }

  private uniques(): Unique[] {
    const { capabilities, report, conventions } = this.context;
    return this.table.uniques.map((draft) => {
      const { origin, ...unique } = draft;
      if (unique.deferrable && !capabilities.uniqueConstraints)
        report.error(origin, `${conventions.label} has no deferrable constraints.`);
      const name = this.name(capabilities.uniqueConstraints ? 'unique' : 'index', draft, unique.columns, 'key');
      return compact({ ...unique, name });
    });
  }

  private foreignKeys(): ForeignKey[] {
    return this.table.foreignKeys.map((draft) => {
      const { origin: _, ...key } = draft;
      return compact({ ...key, name: this.name('foreignKey', draft, key.columns, 'fkey') });
    });
  }

  private check(draft: CheckDraft): Check | undefined {
    const expression = this.condition(draft.condition, draft.origin);
    if (expression === undefined) return undefined;
    return { name: this.name('check', draft, draft.column === undefined ? [] : [draft.column], 'check'), expression };
  }

  private index(draft: IndexDraft): Index | undefined {
    const { origin, ...index } = draft;
    const user = draft.name === undefined ? 'an index' : `index "${draft.name}"`;
    const columns = this.table.columnNames(
      index.parts.flatMap((part) => part.column ?? []),
      origin,
      user,
    );
    const include = index.include?.length ? this.table.columnNames(index.include, origin, user) : undefined;
    if (!columns) return undefined;
    const parts = index.parts.map(({ column, expression, nulls, ...part }) => {
      const isImplied = this.context.capabilities.ordersNulls && nulls === (part.descending ? 'FIRST' : 'LAST');
      return compact({
        column: column && this.table.columnName(column),
        expression: expression?.trim(),
        ...part,
        nulls: isImplied ? undefined : nulls,
      });
    });
    const name = this.name(
      'index',
      draft,
      parts.map((part) => part.column ?? 'expr'),
      'idx',
    );
    const method = index.method?.toLowerCase();
    const where = this.condition(index.where, origin);
    return compact({
      ...index,
      name,
      parts,
      include,
      where,
      method: method === 'btree' ? undefined : method,
      comment: index.comment || undefined,
    });
  }

  private trigger(draft: TriggerDraft): Trigger | undefined {
    const { origin, timing, perStatement } = draft;
    const events = EVENTS.filter((event) => draft.events.includes(event));
    const name = this.name(
      'trigger',
      draft,
      [timing, ...events].map((word) => word.toLowerCase()),
      'trigger',
    );
    const action = this.action(draft, name);
    const columns = draft.columns?.length
      ? this.table.columnNames(draft.columns, origin, `trigger "${name}"`)
      : undefined;
    return (
      action &&
      compact({ name, timing, events, columns, perStatement, when: this.condition(draft.when, origin, events), action })
    );
  }

  private policy({ origin, using, withCheck, ...policy }: PolicyDraft): Policy {
    this.origins.push({ kind: 'policy', name: policy.name, origin });
    return compact({ ...policy, using: this.condition(using, origin), withCheck: this.condition(withCheck, origin) });
  }

  private action(
    { origin, body, routine: given, arguments: args }: TriggerDraft,
    trigger: string,
  ): TriggerAction | undefined {
    const { conventions, report, qualify } = this.context;
    if (body === undefined && !(given && conventions.triggersCallFunctions)) {
      return report.error(origin, `trigger "${trigger}" needs a body: triggerFunction, or functions and functionName.`);
    }
    if (!conventions.triggersCallFunctions) {
      if (args?.length)
        report.error(origin, `trigger "${trigger}" has arguments, which ${conventions.label} does not pass.`);
      return { kind: 'body', body: withoutSemicolon(body ?? '') };
    }
    const prefix = `${this.table.name.name}_`;
    const own = trigger.startsWith(prefix) ? trigger.slice(prefix.length) : trigger;
    const routine = given ? qualify(given) : { ...this.table.name, name: this.namer.derive(this.table, [own], 'fn') };
    if (body !== undefined)
      this.routines.push({ ...routine, parameters: '', returns: 'trigger', language: 'plpgsql', body, origin });
    return args?.length ? { kind: 'call', routine, arguments: args } : { kind: 'call', routine };
  }

  private condition(
    draft: ConditionDraft | undefined,
    origin: Origin,
    events?: readonly TriggerEvent[],
  ): string | undefined {
    if (typeof draft !== 'object') return draft?.trim();
    const { report, dialect } = this.context;
    const columns = this.table.columns.map(({ column }) => column);
    return report.attempt(origin, `a condition on ${this.table.label}`, () =>
      compileWhere(draft, dialect, { columns, events }),
    );
  }
}

function asIndex({ name, columns, nullsNotDistinct }: Unique): Index {
  return compact({ name, parts: columns.map((column) => ({ column })), unique: true, nullsNotDistinct });
}

/** The server would add these by itself. Widest first, since one may then cover another. */
function withBackingIndexes(table: Table, capabilities: Capabilities): Table {
  const keys = table.foreignKeys.toSorted((left, right) => right.columns.length - left.columns.length);
  return keys.reduce((backed, { name, columns }) => {
    if (backingKeys(backed, columns, capabilities).length > 0) return backed;
    return { ...backed, indexes: [...backed.indexes, { name, parts: columns.map((column) => ({ column })) }] };
  }, table);
}

function inFiringOrder(triggers: readonly Trigger[]): Trigger[] {
  return triggers.map((trigger, i) => {
    const previous = triggers.findLast(
      ({ timing, events }, j) => j < i && timing === trigger.timing && events[0] === trigger.events[0],
    );
    if (!previous || trigger.action.kind !== 'body') return trigger;
    return { ...trigger, action: { ...trigger.action, follows: previous.name } };
  });
}
