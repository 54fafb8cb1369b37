import { DependencyGraph } from '../ingot/dependencies/graph';
import { differences } from '../ingot/difference';
import { equivalent } from '../ingot/equality';
import { EMPTY_INGOT, type Ingot, type QualifiedName } from '../ingot/ingot';
import { interimName, nameKey, sameName } from '../ingot/names';
import { enumKey } from '../ingot/object-keys';
import { namedIn, type ObjectKind } from '../ingot/objects';
import { messageOf, UsageError } from '../support/errors';
import { withPrivileges } from './access/privileges';
import { applyChanges } from './apply';
import type { Change } from './change';
import type { Comparison, Manager } from './comparison';
import { Dependents } from './dependents';
import { disturbancesOf, type Disturbed } from './disturbances';
import type { EngineRules } from './engine-rules';
import { Lingering } from './lingering';
import { CheckManager } from './managers/check-manager';
import { DefinitionManager, type Defined } from './managers/definition-manager';
import { EnumManager } from './managers/enum-manager';
import { ForeignKeysManager } from './managers/foreign-keys-manager';
import { IndexManager } from './managers/index-manager';
import { PartitionManager } from './managers/partition-manager';
import { PolicyManager } from './managers/policy-manager';
import { TableManager } from './managers/table-manager';
import { TriggerManager } from './managers/trigger-manager';
import { UserTypeManager } from './managers/user-type-manager';
import { orderChanges } from './order/order-changes';
import { pairEnums } from './pairing/pair-enums';
import { reverseFields, type FieldPairs } from './pairing/pair-fields';
import { pairSchemas, type PairingOptions } from './pairing/pair-schemas';
import { isMatched, type TablePair } from './pairing/pairs';
import { reversePairs } from './pairing/reverse-pairs';
import type { Answers } from './questioner';
import { Renames } from './renames';
import { staleMentions, type StaleMention } from './stale-mentions';
import { summarise, type SummaryLine } from './summary';

const [TABLES, INDEXES, POLICIES] = [new TableManager(), new IndexManager(), new PolicyManager()];
const TYPES = new UserTypeManager();

/** The other kinds go by their names, and `DefinitionManager` serves them all. Grants follow from the ordered changes. */
const MANAGER_OF: Readonly<Record<Exclude<ObjectKind, Defined['kind'] | 'grant'>, Manager>> = {
  table: TABLES,
  column: TABLES,
  enum: new EnumManager(),
  domain: TYPES,
  composite: TYPES,
  primaryKey: INDEXES,
  unique: INDEXES,
  index: INDEXES,
  check: new CheckManager(),
  foreignKey: new ForeignKeysManager(),
  trigger: new TriggerManager(),
  partition: new PartitionManager(),
  policy: POLICIES,
  rowSecurity: POLICIES,
};

const MANAGERS = [...new Set(Object.values(MANAGER_OF)), new DefinitionManager()];

export interface PlanOptions extends PairingOptions {
  /** Each step commits by itself. */
  readonly online?: boolean;
}

export interface Plan {
  /** In order. Empty if the two ingots describe the same schema. */
  readonly up: readonly Change[];
  readonly summary: readonly SummaryLine[];
  /** What `up` does to the old objects, which other branches must not rely on. */
  readonly disturbances: readonly Disturbed[];
  readonly staleMentions: readonly StaleMention[];
  /** Everything that was decided, by a flag, a prompt or the entities. */
  readonly answers?: Answers;
  /** Planned on demand, since many callers have no use for it. */
  down(): readonly Change[];
}

export async function planChanges(before: Ingot, after: Ingot, options: PlanOptions): Promise<Plan> {
  const { pairs, fields, answers } = await pairSchemas(before, after, options);
  const { changes, ordered, disturbances } = planPairs(before, after, pairs, { ...options, fields }, false);
  return {
    up: ordered,
    answers,
    summary: summarise(changes, options.rules),
    disturbances,
    staleMentions: staleMentions(pairs, new DependencyGraph(after, options.rules.capabilities)),
    down: () => {
      const { tables, target } = reversePairs(pairs, before, after, options.rules);
      return planPairs(after, target, tables, { ...options, fields: reverseFields(fields) }, true).ordered;
    },
  };
}

/** The changes that build an ingot from nothing, where there is nothing to ask. */
export function planCreation(ingot: Ingot, rules: EngineRules): readonly Change[] {
  return planPairs(
    EMPTY_INGOT,
    ingot,
    ingot.tables.map((to) => ({ to, columns: [] })),
    { rules },
    false,
  ).ordered;
}

type Setting = PlanOptions & { readonly fields?: FieldPairs };

interface Planned {
  readonly changes: readonly Change[];
  readonly ordered: readonly Change[];
  readonly disturbances: readonly Disturbed[];
}

function planPairs(
  before: Ingot,
  after: Ingot,
  tables: readonly TablePair[],
  options: Setting,
  reversing: boolean,
): Planned {
  let comparison = compare(before, after, tables, options, reversing);
  const dependents = new Dependents(comparison.before);
  // Getting one object out of the way may disturb another, so plan until nothing more breaks.
  for (;;) {
    const current = comparison;
    const changes = MANAGERS.flatMap((manager) => manager.changes(current));
    const disturbances = disturbancesOf(changes, current);
    const broken = new Set([...current.broken, ...dependents.brokenBy(disturbances)]);
    if (broken.size === current.broken.size) {
      const ordered = orderChanges(changes, current);
      assertComplete(before, after, ordered, options.rules);
      const granted = withPrivileges(ordered, current);
      return {
        changes: [...changes, ...granted.filter(({ kind }) => kind === 'privileges')],
        ordered: granted,
        disturbances,
      };
    }
    comparison = { ...current, broken };
  }
}

function compare(
  from: Ingot,
  to: Ingot,
  tables: readonly TablePair[],
  { rules, online, fields = new Map() }: Setting,
  reversing: boolean,
): Comparison {
  const { capabilities } = rules;
  const [before, after] = [new DependencyGraph(from, capabilities), new DependencyGraph(to, capabilities)];
  const lingering = new Lingering(before, after, tables);
  const touched = tables.filter(({ untouched }) => !untouched);
  const inOneTransaction = capabilities.transactionalDdl && !online;
  const enums = pairEnums({ before: from, after: to, tables: touched, inOneTransaction });

  const wanted = new Set(namedIn(to, 'type').map(nameKey));
  const aside = (old: QualifiedName): QualifiedName =>
    wanted.has(nameKey(old)) && lingering.has(enumKey(old))
      ? { schema: old.schema, name: interimName(old.name, 'old', capabilities.maxNameLength) }
      : old;
  const staying = touched.filter(isMatched);
  const renames = new Renames(
    {
      tables: staying.flatMap((pair) => (sameName(pair.from, pair.to) ? [] : [[pair.from, pair.to]])),
      enums: enums.flatMap((pair) => (pair.from ? [[pair.from, pair.to ?? aside(pair.from)]] : [])),
      columns: staying.flatMap((table) =>
        table.columns
          .filter(isMatched)
          .flatMap((pair) => (pair.from.name === pair.to.name ? [] : [[table.from, pair.from.name, pair.to.name]])),
      ),
    },
    capabilities.quoting,
  );
  return {
    before,
    after,
    rules,
    tables,
    enums,
    fields,
    renames,
    lingering,
    inOneTransaction,
    reversing,
    broken: new Set(),
  };
}

function assertComplete(before: Ingot, after: Ingot, changes: readonly Change[], { capabilities }: EngineRules): void {
  const refuse = (why: string): UsageError =>
    new UsageError(`orm-cli cannot express this change: ${why}.`, {
      hint: 'Make the edits in two migrations. Or write the SQL in an `--empty` one, and record it with `--state-only`.',
    });
  let reached: Ingot;
  try {
    reached = applyChanges(before, changes, capabilities);
  } catch (error) {
    throw refuse(`at one of its steps, ${messageOf(error)}`);
  }
  const left = differences(after, { ...reached, grants: after.grants }).filter(
    ({ expected, found }) => !equivalent(expected?.definition, found?.definition, capabilities.quoting),
  );
  if (left.length > 0) throw refuse(`${left.map(({ key }) => key).join(', ')} would not end up as the entities say`);
}
