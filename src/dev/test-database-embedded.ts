import { existsSync, mkdirSync, readdirSync, renameSync, writeFileSync } from 'node:fs';
import { cp, mkdir, readdir, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Config } from '../config/config';
import { migrateUp } from '../migrations/commands/migrate-up';
import type { RunOptions } from '../migrations/running/run';
import { DatabaseError } from '../support/errors';
import { lockFolder } from '../support/folder-lock';
import type { TestDatabase } from './test-database';
import { assertStillKey, templateKey, type TemplateKey } from './test-database-key';
import { datedName, isAbandoned } from './test-database-name';

const PREFIX = 'orm-tmp-';

const urlOf = (folder: string): string => `embedded:${folder}`;
const remove = (folder: string): Promise<void> => rm(folder, { recursive: true, force: true, maxRetries: 3 });

/** A temporary folder. Its template is kept beside the configured one, unless that is in memory. */
export async function embeddedTestDatabase(
  config: Config,
  configured: string | undefined,
  options: RunOptions,
): Promise<TestDatabase> {
  const key = configured === undefined ? undefined : await templateKey(config);
  for (const old of (await readdir(tmpdir())).filter((each) => isAbandoned(each, PREFIX)))
    await remove(join(tmpdir(), old)).catch(() => undefined);
  const folder = join(tmpdir(), datedName(PREFIX));
  await mkdir(folder, { mode: 0o700 });
  try {
    if (key) await copyTemplate(config, `${configured}-test-template`, key, folder, options);
    if (!key?.isComplete) await migrateUp({ ...config, url: urlOf(folder) }, options);
    return { url: urlOf(folder), drop: () => remove(folder) };
  } catch (error) {
    await remove(folder);
    throw error;
  }
}

async function copyTemplate(
  config: Config,
  home: string,
  key: TemplateKey,
  destination: string,
  options: RunOptions,
): Promise<void> {
  const [template, draft] = [join(home, key.hash), join(home, 'draft')];
  mkdirSync(home, { recursive: true });
  const busy = (pid: string, hint: string): Error =>
    new DatabaseError(`process ${pid} is using the template of the test databases.`, {}, { hint });
  const unlock = await lockFolder(home, config.waitTimeout, busy, options.signal);
  try {
    if (!existsSync(template)) {
      writeFileSync(join(home, '.gitignore'), '*\n');
      await remove(draft);
      // Renamed first, so that a crash leaves no half of a template under its key.
      for (const name of readdirSync(home).filter((each) => /^[\da-f]{16}$/.test(each))) {
        renameSync(join(home, name), draft);
        await remove(draft);
      }
      await migrateUp({ ...config, url: urlOf(draft) }, { ...options, to: key.last });
      await assertStillKey(config, key);
      renameSync(draft, template);
    }
    await cp(template, destination, { recursive: true });
  } finally {
    unlock();
  }
}
