import type { Config } from '../config/config';
import type { QualifiedName } from '../ingot/ingot';
import type { Change } from '../plan/change';
import type { EngineRules } from '../plan/engine-rules';
import { capabilitiesOf } from './dialect';
import * as mysql from './mysql/ddl/changes';
import { stating, type PlannedStep } from './planned-step';
import * as postgres from './postgres/ddl/changes';
import { RenderContext, type RenderOptions } from './render-context';
import type { SettingsScope, StepSettings } from './running';

/** Turns ordered changes into one engine's steps, and tells the planner what that engine can do. */
export interface Renderer extends EngineRules {
  render(changes: readonly Change[], options?: RenderOptions): PlannedStep[];
  scopeOf(settings: StepSettings): SettingsScope;
}

export function rendererFor({ dialect, schema = 'public' }: Pick<Config, 'dialect' | 'schema'>): Renderer {
  const { TYPE_RULES, stepsOf, neededSettings, inOrder, scopeOf } = dialect === 'postgres' ? postgres : mysql;
  return {
    ...TYPE_RULES,
    capabilities: capabilitiesOf(dialect),
    scopeOf,
    render(changes, options = {}) {
      const context = new RenderContext(dialect, schema, options);
      context.survey(changes);
      const rendered = changes.map((change) => {
        context.advance(change);
        const steps = stepsOf(change, context).flatMap((step) =>
          stating({ ...neededSettings(change, step, context), ...step.settings }, [step]),
        );
        const table = tableBuiltBy(change);
        return { change, steps: table && context.isNew(table) ? steps.map(harmless) : steps };
      });
      return inOrder(rendered);
    },
  };
}

function tableBuiltBy(change: Change): QualifiedName | undefined {
  if (change.kind === 'createTable') return change.table;
  return change.kind === 'create' && 'table' in change.object ? change.object.table : undefined;
}

function harmless(step: PlannedStep): PlannedStep {
  return step.kind === 'sql' ? { ...step, hazards: [] } : step;
}
