import { AsyncLocalStorage } from 'node:async_hooks';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { parseDotEnv } from './dotenv';
import { ConfigError, UsageError } from './errors';
import { didYouMean } from './suggest';
import { decodeText } from './text-file';

export type Variables = Readonly<Partial<Record<string, string>>>;

/** Which files hold a project's variables. */
export interface DotEnvSource {
  /** The folder of the config file. */
  readonly root: string;
  /** `.env.NAME` is read before `.env`. */
  readonly env?: string;
}

const LARGEST_BYTES = 1 << 20;
const DEEPEST_REFERENCE = 8;

const REFERENCE = /\$\{([A-Za-z_]\w*)(:?[-?][^}]*)?\}/g;

/** What `withDotEnv` has put into `process.env` for now. A call that overlaps it must not take these for its own. */
const lent = new Set<string>();
const borrower = new AsyncLocalStorage<{ isRunning: boolean }>();
let lastLoan: Promise<unknown> = Promise.resolve();

/** The variables of `.env`, if there is one, under those of `.env.NAME`, which must be there. */
export function readDotEnv(source: DotEnvSource): Variables {
  return Object.assign({}, ...filesOf(source).map(readVariables).reverse());
}

/** The project's code sees its variables behind `process.env`, as in the application. Calls take turns. */
export function withDotEnv<Result>(source: DotEnvSource, work: () => Promise<Result>): Promise<Result> {
  if (borrower.getStore()?.isRunning) return work();
  const loan = lastLoan.then(() => lend(source, work));
  lastLoan = loan.catch(() => undefined);
  return loan;
}

async function lend<Result>(source: DotEnvSource, work: () => Promise<Result>): Promise<Result> {
  // The real dotenv would print a line into the output of --json.
  for (const [name, value] of Object.entries({ DOTENV_CONFIG_QUIET: 'true', ...readDotEnv(source) })) {
    if (process.env[name] !== undefined) continue;
    process.env[name] = value;
    lent.add(name);
  }
  const loan = { isRunning: true };
  try {
    return await borrower.run(loan, work);
  } finally {
    loan.isRunning = false;
    for (const name of lent) delete process.env[name];
    lent.clear();
  }
}

/** Replaces each `${NAME}` from the environment, or else from the files, whose values may refer to other variables. */
export function expandVariables(text: string, source: DotEnvSource, within: readonly string[] = []): string {
  return text.replace(REFERENCE, (_, name: string, fallback: string | undefined) => {
    if (fallback !== undefined) {
      throw new ConfigError(`the variable ${name} is written with a fallback, which orm-cli does not take.`, {
        hint: `Write \${${name}}, and give the usual value in .env.`,
      });
    }
    const inherited = Object.hasOwn(process.env, name) && !lent.has(name) ? process.env[name] : undefined;
    if (inherited !== undefined) return inherited;
    if (within.includes(name) || within.length >= DEEPEST_REFERENCE) {
      const fault = within.includes(name) ? 'refers to itself' : `is more than ${DEEPEST_REFERENCE} references deep`;
      const file = filesOf(source).find((each) => Object.hasOwn(readVariables(each), name));
      throw new ConfigError(`the variable ${name} ${fault}.`, { location: file === undefined ? file : { file } });
    }
    const saved = new Map(Object.entries(readDotEnv(source)));
    const value = saved.get(name);
    if (value !== undefined) return expandVariables(value, source, [...within, name]);
    const others = [...saved.keys()].filter((other) => !within.includes(other));
    const file = source.env === undefined ? 'a .env file beside the config' : `.env.${source.env}`;
    throw new ConfigError(`the variable ${name} is not set.${didYouMean(name, others)}`, {
      hint: `Set it in the environment or in ${file}, or pass --url.`,
    });
  });
}

/** The first counts most. */
function filesOf({ root, env }: DotEnvSource): string[] {
  const usual = [join(root, '.env')].filter(isFile);
  if (env === undefined) return usual;
  if (typeof env !== 'string' || !/^[^./\\\0][^/\\\0]*$/.test(env)) {
    throw new UsageError(`${JSON.stringify(env)} is not the name of an environment.`, {
      hint: 'Give only what follows ".env." in the name of the file: test for .env.test.',
    });
  }
  const named = join(root, `.env.${env}`);
  if (isFile(named)) return [named, ...usual];
  const others = readdirSync(root).flatMap((name) => (name.startsWith('.env.') ? name : []));
  throw new ConfigError(`there is no .env.${env} in ${root}.${didYouMean(`.env.${env}`, others)}`, {
    hint: 'Create it there, or name another environment.',
  });
}

function isFile(path: string): boolean {
  return statSync(path, { throwIfNoEntry: false })?.isFile() ?? false;
}

function readVariables(file: string): Variables {
  const name = basename(file);
  if (statSync(file).size > LARGEST_BYTES)
    throw new ConfigError(`${name} is larger than 1 MiB.`, { location: { file } });
  const text = decodeText(withoutComments(readFileSync(file)), file);
  if (!text.includes('\0')) return parseDotEnv(text);
  throw new ConfigError(`${name} is part UTF-8 and part UTF-16, as \`>>\` in Windows PowerShell leaves a file.`, {
    location: { file, line: text.slice(0, text.indexOf('\0')).split('\n').length },
    hint: 'Type those lines again in an editor, and save it as UTF-8.',
  });
}

/** Which code page a comment was saved in does not matter. */
function withoutComments(bytes: Buffer): Buffer {
  const isUtf16 = bytes.includes(0);
  return isUtf16 ? bytes : Buffer.from(bytes.toString('latin1').replace(/^[ \t]*#.*[\x80-\xff].*/gm, ''), 'latin1');
}
