import { spawnSync } from 'node:child_process';
import { DIALECTS, type DialectName, DIALECT_NAMES } from '../dialects/registry';
import { readDotEnv, type DotEnvSource } from '../support/environment';
import type { ProjectFiles } from './project-files';

export const URL_VARIABLE = 'DATABASE_URL';

const EMBEDDED_FOLDER = '.orm-cli';

/** `unset`: the user has yet to give the URL. */
export type LocalDatabase = 'embedded' | 'existing' | 'unset';

/** The dialect that the URL in the environment or in `.env` speaks of, if there is one. */
export function dialectOfKnownUrl(source: DotEnvSource): DialectName | undefined {
  const url = process.env[URL_VARIABLE] || readDotEnv(source)[URL_VARIABLE];
  return DIALECT_NAMES.find((dialect) => url?.startsWith(dialect));
}

/** Gives `.env` a URL, or a place for one, and keeps it out of git. */
export function prepareDotEnv(
  files: ProjectFiles,
  dialect: DialectName,
  embedded: boolean,
  env?: string,
): LocalDatabase {
  if (readDotEnv({ root: files.root, env })[URL_VARIABLE]) return 'existing';
  const unwritten = process.env[URL_VARIABLE] ? 'existing' : 'unset';
  // A committed `embedded:` URL would let a deploy that lacks the variable migrate a local folder, and succeed.
  if (isTrackedByGit(files.root, '.env')) return unwritten;

  const ignored = new Set(
    files
      .read('.gitignore')
      .split('\n')
      .map((line) => line.trim().replace(/^\/|\/$/g, '')),
  );
  const missing = ['.env', ...(embedded ? [EMBEDDED_FOLDER] : [])].filter((name) => !ignored.has(name));
  const sample = `# ${URL_VARIABLE}=${DIALECTS[dialect].sampleUrl}`;
  const lines = embedded
    ? [
        '# PostgreSQL in a local folder, with nothing to install. For a server:',
        sample,
        `${URL_VARIABLE}=embedded:${EMBEDDED_FOLDER}/database`,
      ]
    : [sample];
  const written = files.addLines('.gitignore', missing) && files.addLines('.env', lines);
  return written && embedded && unwritten === 'unset' ? 'embedded' : unwritten;
}

function isTrackedByGit(cwd: string, file: string): boolean {
  return spawnSync('git', ['ls-files', '--error-unmatch', file], { cwd, stdio: 'ignore' }).status === 0;
}
