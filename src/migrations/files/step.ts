import type { Carrying, Surrounded } from '../../dialects/shared/carrying/carrier';
import type { StepSettings } from '../../dialects/shared/running/runtime';
import type { Hazard } from '../../plan/hazard';
import type { MigrationDatabase } from '../migration';
import type { Run } from '../running/run';
import type { MigrationFile } from './list-files';

export type Direction = 'up' | 'down';

export type Step = SqlStep | GuardStep | CodeStep;

interface Joinable {
  /** It commits together with the step after it. */
  readonly joinsNext?: true;
}

export interface SqlStep extends Joinable {
  readonly kind: 'sql';
  readonly sql: string;
  readonly hazards: readonly Hazard[];
  readonly accepted?: string;
  readonly settings?: StepSettings;
  readonly carry?: Carrying;
  /** What the runner sends in the same transaction, for `carry`. */
  readonly around?: Pick<Surrounded, 'before' | 'after'>;
}

export interface GuardStep extends Joinable {
  readonly kind: 'guard';
  readonly sql: string;
  readonly message: string;
  readonly settings?: StepSettings;
}

/** An `opaque` step is the whole `up` or `down` of a file in the older class form, and may run DDL. */
export interface CodeStep {
  readonly kind: 'run' | 'opaque';
  readonly label: string;
  /** It is `m.align`, whose work no `down` takes back: the adopted database had it before. */
  readonly aligns?: true;
  /** Readies the database for the step, outside its transaction. It may be called again. */
  prepare?(run: Run): Promise<void>;
  run(db: MigrationDatabase): Promise<unknown>;
}

export interface ListedSteps {
  readonly transaction: boolean;
  readonly up: readonly Step[];
  readonly down: readonly Step[];
}

/** All that it takes to run a migration, whether its source is a folder or a development database. */
export interface RunnableMigration extends ListedSteps {
  readonly id: string;
  readonly checksum: string;
  /** Of the file's bytes, where they alone decide the checksum. */
  readonly sourceHash?: string;
  readonly file?: string;
}

export type LoadedMigration = RunnableMigration & MigrationFile;

/** The SQL of a step, or the label of its code. */
export function textOf(step: Step): string {
  return step.kind === 'sql' || step.kind === 'guard' ? step.sql : step.label;
}

/** The steps, in the groups that commit together. */
export function groupsOf<Each extends object>(steps: readonly Each[]): Each[][] {
  const groups: Each[][] = [];
  let isOpen = false;
  for (const step of steps) {
    if (isOpen) groups.at(-1)?.push(step);
    else groups.push([step]);
    isOpen = 'joinsNext' in step && step.joinsNext === true;
  }
  return groups;
}
