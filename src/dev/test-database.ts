import type { Config } from '../config/config';
import type { RunOptions } from '../migrations/running/run';

/** A migrated database of a test's own. */
export interface TestDatabase {
  /** For the application's driver. That of an embedded one is `embedded:` and then the folder to give to PGlite. */
  readonly url: string;
  /** Removes it, even while connections to a server's are open. A second call does nothing. */
  drop(): Promise<void>;
}

/** Makes a new, migrated database beside the configured one, which is never changed. Calls may overlap. */
export async function testDatabase(config: Config, options: RunOptions = {}): Promise<TestDatabase> {
  const target = (await config.dialect.driver()).targetOf(config);
  return target.kind === 'embedded'
    ? (await import('./test-database-embedded')).embeddedTestDatabase(config, target.folder, options)
    : (await import('./test-database-server')).serverTestDatabase(config, options);
}
