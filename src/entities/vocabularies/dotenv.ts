import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { parseEnv } from 'node:util';
import type { Namespace } from '../../modules/namespace';
import { readTextFile } from '../../support/text-file';

/** For entities that import `dotenv` where it is not installed. What they read from it may shape the schema. */
export function dotenvStandIn(root: string): Namespace {
  function config({ path = '.env' }: { path?: string | string[] } = {}): { parsed: object } {
    const files = [path].flat().map((each) => resolve(root, each));
    const texts = files.filter((file) => existsSync(file)).map(readTextFile);
    const parsed = parseEnv(texts.reverse().join('\n')) as Record<string, string>;
    for (const [name, value] of Object.entries(parsed)) process.env[name] ??= value;
    return { parsed };
  }
  return { config, default: { config } };
}
