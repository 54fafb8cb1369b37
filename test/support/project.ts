import { spawn, type ChildProcess } from 'node:child_process';
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  readdirSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import type { Config } from '../../src/config/config';
import { loadConfig } from '../../src/config/load-config';
import { onCleanup } from './cleanup';
import { createDatabase, type DatabaseOptions, type TestDatabase } from './database';
import type { Engine } from './engines';
import { migrationSource, withImports } from './source';

export const REPOSITORY = join(import.meta.dirname, '../..');
export const EXECUTABLE = join(REPOSITORY, 'bin/orm-cli.js');

export interface CliResult {
  code: number | null;
  stdout: string;
  stderr: string;
  /** Both streams, as they came. */
  output: string;
}

/** An empty folder, removed when the test ends. */
export function createFolder(prefix = 'orm-test-'): string {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), prefix)));
  onCleanup(() => rmSync(folder, { recursive: true, force: true, maxRetries: 3 }));
  return folder;
}

/** A project with an empty database of its own. */
export async function createProject(engine: Engine, settings = {}, options?: DatabaseOptions): Promise<Project> {
  return new Project(engine, await createDatabase(engine, options)).scaffold(settings);
}

/** A project for what needs no server. */
export function createOfflineProject(engine: Engine = 'postgres', settings = {}): Project {
  return new Project(engine).scaffold(settings);
}

/** A user's folder. Its config reads the database's URL from TEST_URL. */
export class Project {
  /** Added to the environment of the CLI. */
  readonly env: Record<string, string | undefined>;

  constructor(
    readonly engine: Engine = 'postgres',
    readonly db?: TestDatabase,
    readonly dir = createFolder(),
  ) {
    this.env = { TEST_URL: db?.url, DATABASE_URL: undefined, FORCE_COLOR: undefined, NODE_OPTIONS: undefined };
  }

  scaffold(settings = {}): this {
    const compilerOptions = { experimentalDecorators: true, emitDecoratorMetadata: true };
    this.write('package.json', '{ "private": true }');
    this.write('tsconfig.json', JSON.stringify({ compilerOptions }));
    this.configure(settings);
    return this;
  }

  /** Writes the config file: the usual settings, with these on top. */
  configure(settings: object): void {
    const usual = {
      dialect: this.engine,
      url: '${TEST_URL}',
      entities: ['entities/**/*.ts'],
      migrations: 'migrations',
    };
    this.write('orm.config.json', JSON.stringify({ ...usual, ...settings }, null, 2));
  }

  /** For calling src/ in this process. */
  async config(overrides: Partial<Config> = {}): Promise<Config> {
    return { ...(await loadConfig({ cwd: this.dir, url: this.db?.url })), ...overrides };
  }

  path(name: string): string {
    return join(this.dir, name);
  }

  exists(name: string): boolean {
    return existsSync(this.path(name));
  }

  read(name: string): string {
    return readFileSync(this.path(name), 'utf8');
  }

  write(name: string, content: string | Buffer): void {
    mkdirSync(dirname(this.path(name)), { recursive: true });
    writeFileSync(this.path(name), content);
  }

  remove(...names: string[]): void {
    for (const name of names) rmSync(this.path(name), { recursive: true });
  }

  /** Writes entities/schema.ts, importing what it uses. */
  entities(source: string | string[]): void {
    this.write('entities/schema.ts', withImports(source));
  }

  /** Writes a migration by hand. `up` and `down` list SQL strings, or `code('a line of TypeScript')`. */
  migration(id: string, steps: { up: unknown[]; down?: unknown[]; transaction?: boolean }): void {
    this.write(`migrations/${id}.migration.ts`, migrationSource(steps));
  }

  migrationFiles(): string[] {
    const names = this.exists('migrations') ? readdirSync(this.path('migrations')) : [];
    return names.sort().map((name) => `migrations/${name}`);
  }

  /** Starts the built CLI, without a terminal. */
  start(...args: string[]): { child: ChildProcess; done: Promise<CliResult> } {
    const env = { ...process.env, ...this.env };
    const child = spawn(process.execPath, [EXECUTABLE, ...args], {
      cwd: this.dir,
      env,
      stdio: ['ignore', 'pipe', 'pipe'],
    });
    onCleanup(() => child.kill('SIGKILL'));
    const texts = { stdout: '', stderr: '', output: '' };
    for (const name of ['stdout', 'stderr'] as const) {
      child[name].setEncoding('utf8').on('data', (chunk) => {
        texts[name] += chunk;
        texts.output += chunk;
      });
    }
    return { child, done: new Promise((resolve) => child.on('close', (code) => resolve({ code, ...texts }))) };
  }

  /** Runs the built CLI, and fails the test unless it exits so. */
  async exits(code: number | null, ...args: string[]): Promise<CliResult> {
    const result = await this.start(...args).done;
    if (result.code === code) return result;
    throw new Error(`orm-cli ${args.join(' ')}: exit ${result.code}, expected ${code}\n${result.output}`);
  }

  cli(...args: string[]): Promise<CliResult> {
    return this.exits(0, ...args);
  }

  /** Generates a migration for these entities and applies it, through the built CLI. */
  async deploy(source?: string | string[], name = 'initial', ...flags: string[]): Promise<void> {
    if (source) this.entities(source);
    await this.cli('migration:create', name, ...flags);
    await this.cli('migrate', 'up');
  }
}
