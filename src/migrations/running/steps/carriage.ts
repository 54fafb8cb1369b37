import type { Carrier, Reading, Surrounded } from '../../../dialects/shared/carrying/carrier';
import { textOf, type SqlStep, type Step } from '../../files/step';
import type { StepStates } from '../../history/step-states';
import type { Run } from '../run';
import { inTransaction } from '../transaction';
import { explainCarrying, type Trace } from './execute-step';
import { unlessDisconnected } from './journaled-step';

/** What a step does with a load. */
export interface Role {
  readonly step: SqlStep;
  /** The index of the step whose subject has the load. */
  readonly source: number;
  /** The index of the step that reads it, and under which it is journaled. */
  readonly reader: number;
  readonly releases: boolean;
  readonly restores: boolean;
}

export function roleOf(steps: readonly Step[], index: number): Role | undefined {
  const step = steps[index];
  if (step?.kind !== 'sql' || step.carry === undefined) return undefined;
  const { saves, restores } = step.carry;
  const find = (option: 'saves' | 'restores', label: string): number =>
    steps.findIndex((other) => other.kind === 'sql' && other.carry?.[option] === label);
  // A routine may be created before the overload that it replaces is dropped, and then reads that one itself.
  if (saves !== undefined)
    return find('restores', saves) < index
      ? undefined
      : { step, source: index, reader: index, releases: true, restores: false };
  if (restores === undefined) return { step, source: index, reader: index, releases: true, restores: true };
  const source = find('saves', restores);
  return { step, source, reader: Math.min(source, index), releases: false, restores: true };
}

/** Takes what hangs on an object from the step that drops it to the step that makes it again. */
export class Carriage {
  constructor(
    private readonly run: Run,
    private readonly steps: readonly Step[],
    private readonly states: StepStates,
    /** The caller has begun a transaction. */
    private readonly atomic: boolean,
  ) {}

  /** Throws if this account could not give back what the step will take. To be called before the first change. */
  async foresee(index: number, finished: number): Promise<void> {
    const role = roleOf(this.steps, index);
    if (role?.reader !== index || this.states.get(index + 1) !== undefined) return;
    await this.read(role, this.steps.slice(finished, index).map(textOf));
  }

  /** `send` gets the step as it is to be run. */
  async around(
    step: Step,
    index: number,
    trace: Trace & { inDoubt?: boolean },
    send: (step: Step) => Promise<void>,
  ): Promise<void> {
    const role = roleOf(this.steps, index);
    const load = role && (await this.loadOf(role, index));
    if (!role || load === undefined) return send(step);
    const { before, sql, settings, after } = await surround(await this.run.runtime.carrier(), role, load);
    const isWhole = this.commitsWhole(role.step);
    const key = role.reader + 1;
    if (role.reader === index && (!role.restores || (!isWhole && after.length > 0))) await this.states.set(key, load);
    try {
      if (!isWhole) await this.send(before);
      await send({ ...role.step, sql, ...(settings && { settings }), ...(isWhole && { around: { before, after } }) });
    } catch (error) {
      // The step may be edited or given up, so nothing stays set aside for it. One that was cancelled may still have run.
      const mayHaveRun = trace.inDoubt === true || this.run.signal?.aborted === true;
      if (role.reader === index && !this.atomic) {
        await unlessDisconnected(async () => {
          if (!isWhole && before.length > 0) await this.send(after);
          if (!mayHaveRun) await this.states.clear(key);
        });
      }
      throw error;
    }
  }

  /** Does what comes after a step's own statement, outside its transaction. It may be done again, after a crash. */
  async finish(index: number): Promise<void> {
    const role = roleOf(this.steps, index);
    const load = role && this.states.get(role.reader + 1);
    if (!role?.restores || load === undefined) return;
    if (!this.commitsWhole(role.step))
      await this.send((await surround(await this.run.runtime.carrier(), role, load)).after);
    await this.states.clear(role.reader + 1);
  }

  private async loadOf(role: Role, index: number): Promise<unknown> {
    const kept = this.states.get(role.reader + 1);
    if (kept !== undefined || role.reader !== index) return kept;
    const { load, warning } = await this.read(role);
    if (warning && !this.run.warnings.some(({ message }) => message === warning)) this.run.warn({ message: warning });
    return load;
  }

  private async read({ source }: Role, pending: readonly string[] = []): Promise<Reading<unknown>> {
    const [carrier, step] = [await this.run.runtime.carrier(), this.steps[source]];
    let reading: Reading<unknown> = {};
    if (step?.kind === 'sql')
      await this.inOwnSettings(async () => void (reading = await carrier.read(step.sql, pending)));
    return reading;
  }

  private commitsWhole({ sql }: SqlStep): boolean {
    return this.atomic || (this.run.capabilities.transactionalDdl && this.run.runtime.classify(sql) !== 'standalone');
  }

  private async send(statements: readonly string[]): Promise<void> {
    if (statements.length === 0) return;
    await this.inOwnSettings(async () => {
      for (const sql of statements) await this.run.session.query(sql).catch(explainCarrying);
    });
  }

  /** Behind a pooler, they hold only inside a transaction. */
  private inOwnSettings(work: () => Promise<void>): Promise<void> {
    return this.atomic || !this.run.capabilities.transactionalDdl ? work() : inTransaction(this.run, work);
  }
}

export async function surround(
  carrier: Carrier,
  { step, releases, restores }: Role,
  load: unknown,
): Promise<Surrounded> {
  const plain: Surrounded = { before: [], sql: step.sql, settings: step.settings, after: [] };
  const released = releases ? carrier.release(load, plain) : plain;
  return restores ? carrier.restore(load, released) : released;
}
