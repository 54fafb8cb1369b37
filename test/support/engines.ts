import type { DialectName } from '../../src/dialects/registry';

export type Engine = DialectName;

export const ALL_ENGINES: Engine[] = ['postgres', 'mariadb', 'mysql'];
export const POSTGRES: Engine[] = ['postgres'];
export const MYSQL_FAMILY: Engine[] = ['mariadb', 'mysql'];

const urls: Partial<Record<Engine, string>> = JSON.parse(process.env.ORM_TEST_SERVERS ?? '{}');
const usualUrls: typeof urls = JSON.parse(process.env.ORM_TEST_USUAL_SERVERS ?? '{}');

/** The engines that have a server in this run. */
export const ENGINES = ALL_ENGINES.filter((engine) => urls[engine]);

/** The URL of the server's administrator. */
export function serverUrl(engine: Engine): string {
  const url = urls[engine];
  if (!url) throw new Error(`There is no ${engine} server in this run: put the test inside describeEngines.`);
  return url;
}

/** The same for a server with default settings, which is another one where the run's are hostile. */
export const usualServerUrl = (engine: Engine) => usualUrls[engine];

/** One `describe` for each engine, skipped where it has no server. */
export function describeEngines(title: string, body: (engine: Engine) => void, engines = ALL_ENGINES): void {
  for (const engine of engines) (urls[engine] ? describe : describe.skip)(`${title} (${engine})`, () => body(engine));
}
