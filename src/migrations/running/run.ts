import type { Config } from '../../config/config';
import type { Session } from '../../dialects/shared/connection/session';
import type { Runtime } from '../../dialects/shared/running/runtime';
import type { Capabilities } from '../../ingot/capabilities';
import type { Problem } from '../../support/errors';
import type { Direction } from '../files/step';
import type { LateQueryError } from './steps/late-query';

/** What happens during a run, as it happens. Steps count from 1. */
export type RunEvent =
  | { readonly kind: 'connected'; readonly database: string }
  | { readonly kind: 'warning'; readonly warning: Problem }
  | { readonly kind: 'waiting'; readonly holder: string }
  | { readonly kind: 'resuming'; readonly id: string; readonly step: number; readonly steps: number }
  | { readonly kind: 'step'; readonly id: string; readonly step: number; readonly steps: number }
  | { readonly kind: 'retrying'; readonly id: string; readonly attempt: number; readonly attempts: number }
  | { readonly kind: 'finished'; readonly id: string; readonly direction: Direction; readonly durationMs: number };

export interface RunOptions {
  /** Aborting cancels the running statement, and leaves a state that the same call resumes. */
  readonly signal?: AbortSignal;
  readonly onEvent?: (event: RunEvent) => void;
}

/** One session at work, and whom it reports to. */
export interface Run {
  readonly config: Config;
  readonly capabilities: Capabilities;
  readonly session: Session;
  readonly runtime: Runtime;
  readonly signal?: AbortSignal;
  readonly warnings: readonly Problem[];
  /** Queries that came once their step was done. The first stops the run. */
  readonly lateQueries: LateQueryError[];
  emit(event: RunEvent): void;
  warn(warning: Problem): void;
}

export async function createRun(session: Session, config: Config, { signal, onEvent }: RunOptions = {}): Promise<Run> {
  const openRuntime = await config.dialect.runtime();
  const warnings: Problem[] = [];
  return {
    config,
    capabilities: config.dialect.capabilities,
    session,
    runtime: openRuntime(session, config),
    signal,
    warnings,
    lateQueries: [],
    emit: (event) => onEvent?.(event),
    warn(warning) {
      warnings.push(warning);
      onEvent?.({ kind: 'warning', warning });
    },
  };
}
