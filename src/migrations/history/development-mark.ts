import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { HistoryTables } from '../../dialects/shared/running/runtime';
import type { Patch } from '../../ingot/patch/patch';
import { parsePatch } from '../../ingot/patch/patch-text';
import { HistoryError } from '../../support/errors';
import { readTextFile } from '../../support/text-file';
import { sha256 } from '../files/checksum';
import type { MigrationFile } from '../files/list-files';
import { PATCH_SUFFIX } from '../files/list-patches';
import type { RunnableMigration } from '../files/step';
import type { Run } from '../running/run';
import { inTransaction } from '../running/transaction';

/** The id of the row that is the mark itself. No migration's starts with a dot. */
const MARK = '.mark';
const FORMAT = 1;

/** One version of a migration. Read back from the database, a step of code has lost its function. */
export interface Version extends RunnableMigration {
  /** Absent where it was written by hand. */
  readonly patch?: Patch;
}

export interface KeptVersion {
  readonly id: string;
  readonly checksum: string;
  /** As `pairHashOf` gave it. */
  readonly pairHash: string;
}

interface Marking {
  readonly database: string;
  /** It was found empty, and has not been seeded since. */
  readonly owesSeed?: boolean;
}

/** The table that marks a development database, and keeps the migrations that it has had, so that reverting needs no file. */
export class DevelopmentMark {
  private exists: boolean;

  private constructor(
    private readonly run: Run,
    private readonly tables: HistoryTables,
    private marking?: Marking,
  ) {
    this.exists = tables.development.exists;
  }

  static async find(run: Run, tables: HistoryTables): Promise<DevelopmentMark> {
    const mark = new DevelopmentMark(run, tables);
    [mark.marking] = await mark.contentsOf<Marking>(MARK);
    return mark;
  }

  /** A dump that was restored under another name has the table, but not the mark. */
  get isSet(): boolean {
    return this.marking?.database === this.tables.database;
  }

  /** The name that the table holds, if any. */
  get database(): string | undefined {
    return this.marking?.database;
  }

  get owesSeed(): boolean {
    return this.isSet && this.marking?.owesSeed === true;
  }

  async set({ owesSeed }: Pick<Marking, 'owesSeed'> = {}): Promise<void> {
    if (!this.exists) await this.run.session.query(this.tables.development.creation);
    this.exists = true;
    await inTransaction(this.run, async () => undefined, this.setting({ owesSeed }));
    this.marking = { database: this.tables.database, owesSeed };
  }

  /** The SQL of `set`, to commit with other work. */
  setting({ owesSeed }: Pick<Marking, 'owesSeed'>): string[] {
    return this.writing({ id: MARK, checksum: '', pairHash: '' }, { database: this.tables.database, owesSeed });
  }

  async list(): Promise<KeptVersion[]> {
    if (!this.exists) return [];
    const rows = await this.run.session.query<Record<'id' | 'checksum' | 'source_hash', string>>(
      `SELECT id, checksum, source_hash FROM ${this.tables.development.name} WHERE id <> '${MARK}'`,
    );
    return rows.map(({ id, checksum, source_hash }) => ({ id, checksum, pairHash: source_hash }));
  }

  /** A version that is applied stays until it is reverted, so there may be several of one migration. */
  versionsOf(id: string): Promise<Version[]> {
    return this.contentsOf<Version>(id);
  }

  async keep(versions: readonly Version[]): Promise<void> {
    if (versions.length === 0) return;
    await inTransaction(this.run, async () => {
      for (const version of versions) {
        const { file, sourceHash: _, ...content } = withPatch(version);
        const pairHash = file === undefined ? '' : pairHashOf({ id: version.id, file });
        await this.run.session.query(this.writing({ ...version, pairHash }, content).join(';\n'));
      }
    });
  }

  async forget(versions: readonly KeptVersion[]): Promise<void> {
    if (versions.length > 0) await this.run.session.query(versions.map((each) => this.deletion(each)).join(';\n'));
  }

  private writing(row: KeptVersion, content: object): string[] {
    const values = [row.id, row.checksum, row.pairHash, JSON.stringify({ format: FORMAT, ...content })];
    return [
      this.deletion(row),
      `INSERT INTO ${this.tables.development.name} (id, checksum, source_hash, content)
       VALUES (${values.map(this.run.runtime.literal).join(', ')})`,
    ];
  }

  private deletion({ id, checksum }: KeptVersion): string {
    const { literal } = this.run.runtime;
    return `DELETE FROM ${this.tables.development.name} WHERE id = ${literal(id)} AND checksum = ${literal(checksum)}`;
  }

  private async contentsOf<Content>(id: string): Promise<Content[]> {
    if (!this.exists) return [];
    const { name } = this.tables.development;
    const rows = await this.run.session.query<{ content: string }>(
      `SELECT content FROM ${name} WHERE id = ${this.run.runtime.literal(id)}`,
    );
    return rows.map(({ content }) => {
      const parsed = parseRow(content);
      if (parsed?.format === FORMAT) return parsed as Content;
      throw new HistoryError(`${name} is damaged, or was written by a later orm-cli.`, {
        hint: 'Upgrade orm-cli, or drop that table and mark the database again with `orm-cli migrate dev --development NAME`.',
      });
    });
  }
}

/** With the patch that lies beside its file. */
export function withPatch(version: Version): Version {
  const file = version.file && patchFileOf({ id: version.id, file: version.file });
  const parsed = !version.patch && file && existsSync(file) ? parsePatch(readTextFile(file)) : undefined;
  return parsed && 'patch' in parsed ? { ...version, patch: parsed.patch } : version;
}

/** Changes with the file or its patch. The checksum would miss an edit to `down`. */
export function pairHashOf(migration: MigrationFile): string {
  const files = [migration.file, patchFileOf(migration)].filter((file) => existsSync(file));
  return sha256(Buffer.concat(files.map((file) => readFileSync(file))));
}

function patchFileOf({ id, file }: MigrationFile): string {
  return join(dirname(file), id + PATCH_SUFFIX);
}

function parseRow(text: string): { readonly format?: unknown } | undefined {
  try {
    return JSON.parse(text) as object;
  } catch {
    return undefined;
  }
}
