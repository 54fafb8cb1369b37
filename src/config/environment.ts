import { statSync } from 'node:fs';
import { join } from 'node:path';
import { parseEnv } from 'node:util';
import { ConfigError } from '../support/errors';
import { readTextFile } from '../support/text-file';

type Variables = Readonly<Partial<Record<string, string>>>;

const REFERENCE = /\$\{([A-Za-z_]\w*)\}/g;

/** The variables of the `.env` file in a folder, if there is one. */
export function readDotEnv(root: string): Variables {
  const file = join(root, '.env');
  return statSync(file, { throwIfNoEntry: false })?.isFile() ? (parseEnv(readTextFile(file)) as Variables) : {};
}

/** Replaces each `${NAME}` from the environment, or else from `.env`, whose values may refer to other variables. */
export function expandVariables(text: string, root: string, within: readonly string[] = []): string {
  return text.replace(REFERENCE, (_, name: string) => {
    const inherited = process.env[name];
    if (inherited !== undefined) return inherited;
    if (within.includes(name)) {
      throw new ConfigError(`the variable ${name} refers to itself.`, { location: { file: join(root, '.env') } });
    }
    const saved = readDotEnv(root)[name];
    if (saved !== undefined) return expandVariables(saved, root, [...within, name]);
    throw new ConfigError(`the variable ${name} is not set.`, {
      hint: 'Set it in the environment or in a .env file beside the config, or pass --url.',
    });
  });
}
