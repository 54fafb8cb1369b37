import type { ScriptClient } from '../../../dialects/shared/running/scripts';
import { textOf, type Step } from '../../files/step';
import type { Run } from '../run';
import { roleOf, surround } from '../steps/carriage';
import type { Task } from './task';

export interface Margins {
  readonly before: readonly string[];
  readonly after: readonly string[];
}

/**
 * What a script has around the steps that carry. It carries within one transaction, where the engine can. Otherwise it
 * stops before the step, if it then finds something to carry.
 */
export async function marginsOf(
  run: Run,
  client: ScriptClient,
  { migration, steps, atomic }: Task,
  command: string,
): Promise<[Step, Margins][]> {
  const margins: [Step, Margins][] = [];
  for (const index of steps.keys()) {
    const role = roleOf(steps, index);
    const source = role && steps[role.source];
    if (!role || !source) continue;
    const carrier = await run.runtime.carrier();
    const reads = role.reader === index;
    const isWhole = atomic || (reads && role.restores && run.runtime.classify(role.step.sql) === 'transactional');
    const held = isWhole ? carrier.readInScript?.(textOf(source), role.reader + 1) : undefined;
    if (held) {
      const { before, after } = await surround(carrier, role, held.load);
      const first = [...(reads ? [held.reading] : []), ...before];
      margins.push([role.step, { before: first.map(client.statement), after: after.map(client.statement) }]);
    } else if (reads) {
      const message = `Step ${index + 1} of ${migration.id} has something to carry. Go on with \`${command}\`.`;
      margins.push([role.step, { before: [client.guard(await carrier.probe(textOf(source)), message)], after: [] }]);
    }
  }
  return margins;
}
