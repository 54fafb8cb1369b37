// A git repository whose schema is a file for each table and column, so that two branches can edit one table and still merge.
// A name is its object's identity, then a suffix that renames change: `c4`, `c4_9`.
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import type { Project } from '../support';
import { col, id, index, ref, table, varchar } from '../support/source';

export const identityOf = (name: string) => name.split('_')[0];

export const EDITS = ['table', 'column', 'column', 'rename', 'rename', 'widen', 'index', 'refer', 'drop'] as const;

export class Checkout {
  /** Columns that an edit has dropped, on any branch. */
  readonly dropped = new Set<string>();
  private serial = 0;

  constructor(private readonly project: Project) {
    project.write('.gitignore', 'entities');
    this.git('init', '-b', 'b0');
    this.save({ key: 't0', name: 't0' });
  }

  /** Returns whether it succeeded. */
  git(...args: string[]): boolean {
    const settings = [
      'user.name=Test',
      'user.email=test@example.invalid',
      'commit.gpgsign=false',
      'merge.renames=false',
    ];
    const flags = settings.flatMap((each) => ['-c', each]);
    return spawnSync('git', [...flags, ...args], { cwd: this.project.dir }).status === 0;
  }

  commit(...flags: string[]): void {
    this.git('add', '--all');
    this.git('commit', '--allow-empty', '-m', `step ${this.next()}`, ...flags);
  }

  next(): number {
    return ++this.serial;
  }

  edit(kind: (typeof EDITS)[number], choice: number): void {
    const all = this.objects();
    const pick = (list) => list[choice % list.length];
    const [tables, texts] = [all.filter((each) => !each.table), all.filter((each) => each.length)];
    const [text, serial] = [pick(texts), this.next()];
    const column = { key: `c${serial}`, name: `c${serial}`, table: pick(tables).key };
    if (kind === 'table') this.save({ key: `t${serial}`, name: `t${serial}` });
    else if (kind === 'refer') this.save({ ...column, target: tables.at(-1).key });
    else if (kind === 'rename') this.save({ ...pick(all), name: `${pick(all).key}_${serial}` });
    else if (kind === 'column' || !text) this.save({ ...column, length: 20 });
    else if (kind === 'widen') this.save({ ...text, length: text.length + 10 });
    else if (kind === 'index') this.save({ ...text, indexed: !text.indexed });
    else {
      this.project.remove(`model/${text.key}`);
      this.dropped.add(text.key);
    }
  }

  writeEntities(): void {
    const all = this.objects();
    const nameOf = (key) => all.find((each) => each.key === key)?.name;
    const members = ({ key, name, target, length, indexed }) =>
      target
        ? [nameOf(target) && ref(name, nameOf(target))]
        : [col(name, varchar(length)), indexed && index(`i${key}`, [name])];
    const tables = all.filter((each) => !each.table);
    this.project.entities(
      tables.map(({ key, name }) => table(name, [id, ...all.filter((each) => each.table === key).flatMap(members)])),
    );
  }

  private objects() {
    return readdirSync(this.project.path('model')).map((key) => JSON.parse(this.project.read(`model/${key}`)));
  }

  private save(object): void {
    this.project.write(`model/${object.key}`, JSON.stringify(object));
  }
}
