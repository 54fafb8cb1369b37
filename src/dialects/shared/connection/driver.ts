import type { Problem } from '../../../support/errors';
import type { DatabaseConfig } from './database-config';
import type { Session } from './session';
import type { DatabaseTarget, TargetOf } from './target';

/** An engine's way from a config to a session. */
export interface Driver {
  readonly targetOf: TargetOf;
  /** Takes what `targetOf` gave. `signal` ends the wait for an embedded database that is in use. */
  open(target: DatabaseTarget, config: DatabaseConfig, signal?: AbortSignal): Promise<Session>;
}

export interface ConnectOptions {
  /** Another database on the same server. */
  readonly database?: string;
  /** Ends the wait for an embedded database that is in use. */
  readonly signal?: AbortSignal;
}

/** Opens a session on the configured database, and loads only the driver that it needs. */
export async function connect(config: DatabaseConfig, { database, signal }: ConnectOptions = {}): Promise<Session> {
  const driver = await config.dialect.driver();
  const target = driver.targetOf(config, database ?? config.sibling);
  if (target.kind === 'server') for (const warning of target.warnings) config.onConnectionWarning?.(warning);
  const real = config.sibling === undefined ? undefined : configuredName(driver, config);
  if (real === undefined) return driver.open(target, config, signal);
  const { confined } = await import('./confine');
  return confined(await driver.open(target, config, signal), real, 'which must stay as it is. Leave the name out.');
}

/** Of the configured database, if it is on a server. */
function configuredName({ targetOf }: Driver, config: DatabaseConfig): string | undefined {
  const target = targetOf(config);
  return target.kind === 'server' ? target.servers[0]?.database : undefined;
}

/** `use` is given the warnings about the URL, unless the config has a listener for them. */
export async function withConnection<Result>(
  config: DatabaseConfig,
  use: (connection: Session, warnings: readonly Problem[]) => Promise<Result>,
  options?: ConnectOptions,
): Promise<Result> {
  const warnings: Problem[] = [];
  const { onConnectionWarning = (warning: Problem) => warnings.push(warning) } = config;
  const connection = await connect({ ...config, onConnectionWarning }, options);
  try {
    return await use(connection, warnings);
  } finally {
    await connection.close();
  }
}
