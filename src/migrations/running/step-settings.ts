import type { SettingsScope } from '../../dialects/running';
import type { Step } from '../files/step';
import type { Run } from './run';

/** What to send before and after a step, if it has settings of its own. */
export function settingsAround({ executor }: Run, step: Step): SettingsScope | undefined {
  const settings = { ...('settings' in step && step.settings), ...(step.kind === 'guard' && executor.guardSettings) };
  return Object.keys(settings).length === 0 ? undefined : executor.scopeOf(settings);
}

export async function withSettings(run: Run, step: Step, work: () => Promise<void>): Promise<void> {
  const scope = settingsAround(run, step);
  if (scope === undefined) return work();
  await run.session.query(scope.enter);
  try {
    await work();
  } catch (error) {
    // The step may be tried again. Where this fails too, a rollback or the connection's end takes the settings away.
    await run.session.query(scope.leave).catch(() => undefined);
    throw error;
  }
  await run.session.query(scope.leave);
}
