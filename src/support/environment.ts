import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { parseDotEnv } from './dotenv';
import { ConfigError } from './errors';
import { didYouMean } from './suggest';
import { decodeText } from './text-file';

export type Variables = Readonly<Partial<Record<string, string>>>;

const LARGEST_BYTES = 1 << 20;
const DEEPEST_REFERENCE = 8;

const REFERENCE = /\$\{([A-Za-z_]\w*)(:?[-?][^}]*)?\}/g;

/** The variables of the `.env` file in a folder, if there is one. */
export function readDotEnv(root: string): Variables {
  const file = join(root, '.env');
  const stats = statSync(file, { throwIfNoEntry: false });
  if (!stats?.isFile()) return {};
  if (stats.size > LARGEST_BYTES) throw new ConfigError('.env is larger than 1 MiB.', { location: { file } });
  const text = decodeText(withoutComments(readFileSync(file)), file);
  if (!text.includes('\0')) return parseDotEnv(text);
  throw new ConfigError('.env is part UTF-8 and part UTF-16, as `>>` in Windows PowerShell leaves a file.', {
    location: { file, line: text.slice(0, text.indexOf('\0')).split('\n').length },
    hint: 'Type those lines again in an editor, and save it as UTF-8.',
  });
}

/** Which code page a comment was saved in does not matter. */
function withoutComments(bytes: Buffer): Buffer {
  const isUtf16 = bytes.includes(0);
  return isUtf16 ? bytes : Buffer.from(bytes.toString('latin1').replace(/^[ \t]*#.*[\x80-\xff].*/gm, ''), 'latin1');
}

/** Replaces each `${NAME}` from the environment, or else from `.env`, whose values may refer to other variables. */
export function expandVariables(text: string, root: string, within: readonly string[] = []): string {
  return text.replace(REFERENCE, (_, name: string, fallback: string | undefined) => {
    if (fallback !== undefined) {
      throw new ConfigError(`the variable ${name} is written with a fallback, which orm-cli does not take.`, {
        hint: `Write \${${name}}, and give the usual value in .env.`,
      });
    }
    const inherited = Object.hasOwn(process.env, name) ? process.env[name] : undefined;
    if (inherited !== undefined) return inherited;
    if (within.includes(name) || within.length >= DEEPEST_REFERENCE) {
      const fault = within.includes(name) ? 'refers to itself' : `is more than ${DEEPEST_REFERENCE} references deep`;
      throw new ConfigError(`the variable ${name} ${fault}.`, { location: { file: join(root, '.env') } });
    }
    const saved = new Map(Object.entries(readDotEnv(root)));
    const value = saved.get(name);
    if (value !== undefined) return expandVariables(value, root, [...within, name]);
    const others = [...saved.keys()].filter((other) => !within.includes(other));
    throw new ConfigError(`the variable ${name} is not set.${didYouMean(name, others)}`, {
      hint: 'Set it in the environment or in a .env file beside the config, or pass --url.',
    });
  });
}
