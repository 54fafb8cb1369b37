import type { SettingsScope, StepSettings } from '../../../dialects/shared/running/runtime';
import { textOf, type Step } from '../../files/step';
import type { Run } from '../run';

type Work = () => Promise<void>;

/** What to send before and after a step, if it has settings of its own. */
export function settingsAround(run: Run, step: Step): SettingsScope | undefined {
  const settings = settingsOf(run, step);
  return Object.keys(settings).length === 0 ? undefined : run.runtime.scopeOf(settings);
}

export function withSettings(run: Run, step: Step, work: Work): Promise<void> {
  return within(run, settingsAround(run, step), work);
}

/** Inside a transaction, a step that must see every row can also be shown those that are hidden from the account. */
export function withSettingsInTransaction(run: Run, step: Step, work: Work): Promise<void> {
  return withSettings(run, step, async () => within(run, await uncoveringOf(run, step), work));
}

export function uncoveringOf(run: Run, step: Step): Promise<SettingsScope | undefined> {
  return run.runtime.uncovering(textOf(step), settingsOf(run, step));
}

function settingsOf({ runtime }: Run, step: Step): StepSettings {
  if (step.kind !== 'sql' && step.kind !== 'guard') return {};
  return { ...step.settings, ...runtime.impliedSettings(step) };
}

async function within({ session }: Run, scope: SettingsScope | undefined, work: Work): Promise<void> {
  if (scope === undefined) return work();
  await session.query(scope.enter);
  try {
    await work();
  } catch (error) {
    // The step may be tried again. Where this fails too, a rollback or the connection's end takes the settings away.
    await session.query(scope.leave).catch(() => undefined);
    throw error;
  }
  await session.query(scope.leave);
}
