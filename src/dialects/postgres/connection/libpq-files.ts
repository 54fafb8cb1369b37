import { existsSync, readFileSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import type { Variables } from '../../../support/environment';
import { ConfigError, messageOf } from '../../../support/errors';
import { keyOf, type Parameter } from '../../shared/connection/url';

const IS_WINDOWS = process.platform === 'win32';
const FIELD = String.raw`((?:\\.|[^:\\])*)`;
const PASSWORD_LINE = new RegExp(`^(?!#)${FIELD}:${FIELD}:${FIELD}:${FIELD}:(.*)`);

/** Where libpq looks for a user's certificates. */
export function libpqFolder(environment: Variables): string {
  return IS_WINDOWS ? join(environment.APPDATA ?? '', 'postgresql') : join(homeOf(environment), '.postgresql');
}

/** The parameters of a section of `pg_service.conf`: the user's file, else the system's. */
export function readService(service: string, environment: Variables): Parameter[] {
  const own = IS_WINDOWS ? libpqFolder(environment) : homeOf(environment);
  const files = [
    resolve(environment.PGSERVICEFILE || join(own, '.pg_service.conf')),
    resolve(environment.PGSYSCONFDIR || '/etc/postgresql-common', 'pg_service.conf'),
  ];
  for (const file of files.filter((each) => existsSync(each))) {
    const parameters = sectionOf(file, service);
    if (parameters !== undefined) return parameters;
  }
  throw new ConfigError(`the service "${service}" is not defined.`, {
    hint: `Add [${service}] to ${files.join(' or ')}, or take "service" out of the URL and unset PGSERVICE.`,
  });
}

function sectionOf(file: string, service: string): Parameter[] | undefined {
  const lines = linesOf(file).map((line) => line.trim());
  const start = lines.findIndex((line) => line.startsWith(`[${service}]`));
  if (start === -1) return undefined;
  const parameters: Parameter[] = [];
  for (const [index, line] of lines.entries()) {
    if (index <= start || line === '' || line.startsWith('#')) continue;
    if (line.startsWith('[')) break;
    const [, name, value] = /^(\w+)=(.*)$/.exec(line) ?? [];
    if (name === undefined || value === undefined) {
      throw new ConfigError('this line of the service file is not name=value.', {
        location: { file, line: index + 1 },
      });
    }
    // Here the first of a name counts, where in a URL the last does.
    parameters.unshift({ key: keyOf(name), name, value });
  }
  return parameters;
}

/** Finds the password of a host, port, database and user. */
export type PasswordFile = (...login: readonly [string, string, string, string]) => string | undefined;

export function readPasswordFile(
  named: string | undefined,
  environment: Variables,
  warn: (message: string) => void,
): PasswordFile {
  const file =
    named ?? (IS_WINDOWS ? join(libpqFolder(environment), 'pgpass.conf') : join(homeOf(environment), '.pgpass'));
  const entries = passwordLines(file, warn).flatMap((line) => {
    const fields = PASSWORD_LINE.exec(line)?.slice(1);
    return fields === undefined ? [] : [fields];
  });
  return (...login) => {
    const entry = entries.find((fields) =>
      login.every((part, i) => fields[i] === '*' || unescaped(fields[i]) === part),
    );
    return unescaped(entry?.[4]) || undefined;
  };
}

function passwordLines(file: string, warn: (message: string) => void): string[] {
  if (!existsSync(file)) return [];
  try {
    const stats = statSync(file);
    if (!stats.isFile()) warn(`the password file ${file} is not read, since it is no plain file.`);
    else if (IS_WINDOWS || (stats.mode & 0o077) === 0) return linesOf(file);
    else warn(`the password file ${file} is not read, since others have access to it. Run chmod 600 on it.`);
  } catch (error) {
    warn(messageOf(error));
  }
  return [];
}

function unescaped(field = ''): string {
  return field.replace(/\\([:\\])/g, '$1');
}

function linesOf(file: string): string[] {
  try {
    return readFileSync(file, 'utf8').split(/\r?\n/);
  } catch (error) {
    throw new ConfigError(`cannot read ${file}: ${messageOf(error)}`);
  }
}

function homeOf(environment: Variables): string {
  try {
    return environment.HOME || homedir();
  } catch {
    // A container may run under an id that has no home.
    return '/';
  }
}
