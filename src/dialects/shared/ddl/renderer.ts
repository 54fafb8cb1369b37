import type { Column } from '../../../ingot/column';
import type { QualifiedName } from '../../../ingot/ingot';
import { inTransactions } from '../../../plan/access/transactions';
import type { Change } from '../../../plan/change';
import { withTheirRules } from '../../../plan/columns/conversion-groups';
import type { EngineRules } from '../../../plan/engine-rules';
import { withCarrying, type CarryingRules } from '../carrying/marks';
import type { DatabaseConfig } from '../connection/database-config';
import type { SettingsScope, StepSettings } from '../running/runtime';
import { stating, type PlannedStep, type Rendered } from './planned-step';
import { RenderContext, type RenderOptions } from './render-context';

/** What the planner must know of an engine's types. */
export type TypeRules = Omit<EngineRules, 'capabilities'>;

/** An engine's SQL for each change. */
export interface Ddl {
  readonly typeRules: TypeRules;
  readonly carrying: CarryingRules;
  stepsOf(change: Change, context: RenderContext): PlannedStep[];
  /** Makes a nullable column required, unless its table has rows. */
  requireIfEmpty(table: QualifiedName, column: Column): PlannedStep[];
  /** The settings that change what the step means. */
  neededSettings(change: Change, step: PlannedStep, context: RenderContext): StepSettings;
  /** The steps of all changes as one list, joined where the engine needs them so. */
  inOrder(rendered: readonly Rendered[]): PlannedStep[];
  scopeOf(settings: StepSettings): SettingsScope;
}

/** Turns ordered changes into one engine's steps, and tells the planner what that engine can do. */
export interface Renderer extends EngineRules {
  render(changes: readonly Change[], options?: RenderOptions): PlannedStep[];
  scopeOf(settings: StepSettings): SettingsScope;
}

export async function rendererFor({ dialect }: Pick<DatabaseConfig, 'dialect'>): Promise<Renderer> {
  const { typeRules, carrying, stepsOf, requireIfEmpty, neededSettings, inOrder, scopeOf } = await dialect.ddl();
  return {
    ...typeRules,
    capabilities: dialect.capabilities,
    scopeOf,
    render(changes, options = {}) {
      const context = new RenderContext(dialect, options);
      context.survey(changes);
      const renderOne = (change: Change, isTogether: boolean): Rendered => {
        context.advance(change, isTogether);
        const steps = stepsOf(change, context).flatMap((step) =>
          stating({ ...neededSettings(change, step, context), ...step.settings }, [step]),
        );
        if ('requiredIfEmpty' in change)
          steps.push(...requireIfEmpty(change.table, change.kind === 'addColumn' ? change.column : change.to));
        const table = tableBuiltBy(change);
        return { change, steps: table && context.isNew(table) ? steps.map(harmless) : steps };
      };
      const { transactionalDdl, quoting } = dialect.capabilities;
      const groups =
        options.online && transactionalDdl
          ? withTheirRules(inTransactions(changes, quoting))
          : [{ changes, together: false }];
      const rendered = withCarrying(
        groups.flatMap((group) => group.changes.map((change) => renderOne(change, group.together))),
        carrying,
      );
      return inOrder(
        groups.flatMap((group) => {
          const own = rendered.splice(0, group.changes.length);
          return group.together ? joined(own) : own;
        }),
      );
    },
  };
}

function joined(rendered: readonly Rendered[]): Rendered[] {
  const last = rendered.flatMap(({ steps }) => steps).at(-1);
  const join = (step: PlannedStep): PlannedStep => (step === last ? step : { ...step, joinsNext: true });
  return rendered.map((each) => ({ ...each, steps: each.steps.map(join) }));
}

function tableBuiltBy(change: Change): QualifiedName | undefined {
  if (change.kind === 'createTable') return change.table;
  return change.kind === 'create' && 'table' in change.object ? change.object.table : undefined;
}

function harmless(step: PlannedStep): PlannedStep {
  return step.kind === 'sql' ? { ...step, hazards: [] } : step;
}
