import type { Catalog } from '../dialects/shared/catalog/catalog';
import type { SqlObject } from '../ingot/ingot';
import { displayName } from '../ingot/names';
import type { SchemaObject, TableMember } from '../ingot/objects';
import { entryOf } from '../support/collections';
import { isOpaque, type Footprint } from './footprint';

/** The words with which a statement makes a member without naming it, so that the server does. */
const MAKING_WORDS: Readonly<Record<TableMember['kind'], readonly string[]>> = {
  column: [],
  trigger: [],
  partition: [],
  policy: [],
  rowSecurity: [],
  primaryKey: ['primary'],
  unique: ['unique'],
  check: ['check'],
  foreignKey: ['references'],
  index: ['index', 'key', 'unique', 'references'],
};

const CONSTRAINT_WORDS = ['exclude', 'check', 'references', 'unique', 'primary'];
const TABLE_OPTION_WORDS = ['comment', 'engine', 'charset', 'character', 'collate', 'row_format', 'partition', 'set'];

/** Tells what in a database may be the work of some statements. */
export class Explanations {
  readonly #byWord = new Map<string, Footprint[]>();
  /** The sequences that tables own, for those tables that the statements create. */
  readonly #owned = new Set<string>();

  constructor(
    statements: readonly Footprint[],
    private readonly catalog: Catalog,
  ) {
    for (const statement of statements) {
      for (const word of statement.words) entryOf(this.#byWord, word, () => []).push(statement);
    }
    for (const { subject, member } of catalog.subjects.values()) {
      if (member !== undefined && this.#create(subject.name))
        this.#owned.add(displayName({ ...subject, name: member }));
    }
  }

  /** Whether they may have created an object that nothing else accounts for. */
  create(object: SchemaObject): boolean {
    const { name } = object.definition;
    if (object.kind === 'partition')
      return this.#about(name).length > 0 || this.#about(object.table.name).some(({ words }) => words.has('partition'));
    if (object.kind === 'rowSecurity') return this.#about(object.table.name).some(({ words }) => words.has('security'));
    if ('table' in object) {
      return this.#about(object.table.name).some(
        (each) => (each.verb !== 'comment' && targets(each, name)) || makesUnnamed(each, MAKING_WORDS[object.kind]),
      );
    }
    if (object.kind === 'sequence' && this.#owned.has(displayName(object.definition))) return true;
    if (object.kind === 'extension' && this.#about('cascade').some(({ words }) => words.has('extension'))) return true;
    return this.#create(name);
  }

  /** Whether they may have changed an object that the entities define. */
  alter(object: SchemaObject): boolean {
    const { name } = object.definition;
    return this.#about(name).some((statement) => {
      if (!['alter', 'comment'].includes(statement.verb) && !isOpaque(statement)) return false;
      if (object.kind === 'table' && !TABLE_OPTION_WORDS.some((word) => statement.words.has(word))) return false;
      const isAboutTable = object.kind === 'index' || !('table' in object) || mentions(statement, object.table.name);
      return isAboutTable && targets(statement, name);
    });
  }

  /** Whether they may be these statements of the catalog's, in other words. */
  cover(object: SqlObject, found: readonly Footprint[]): boolean {
    const { subject = object, member } = this.catalog.subjects.get(object.name) ?? {};
    if (this.#create(subject.name)) return true;
    return found.every((theirs) => {
      // An operator's name is no word.
      if (subject.name.startsWith('operator ')) return this.#about('operator').length > 0;
      const kindWords = theirs.verb === 'create' ? ['index'] : CONSTRAINT_WORDS;
      const last = theirs.targets.at(theirs.verb === 'comment' ? 0 : -1)?.name;
      const related = [...this.#about(subject.name), ...(theirs.verb === 'comment' && last ? this.#about(last) : [])];
      return related.some((ours) => {
        if (member === undefined) return ours.verb === theirs.verb || isOpaque(ours);
        return (
          targets(ours, member) ||
          makesUnnamed(
            ours,
            kindWords.filter((word) => theirs.words.has(word)),
          )
        );
      });
    });
  }

  #about(name: string): Footprint[] {
    return this.#byWord.get(name.toLowerCase()) ?? [];
  }

  #create(name: string): boolean {
    const lower = name.toLowerCase();
    return this.#about(name).some((statement) => {
      if (statement.verb === 'create') return statement.creates?.name === lower;
      const creating = statement.targets.filter(({ keyword, after }) =>
        keyword === 'to' ? statement.words.has('rename') : isOpaque(statement) && after !== 'alter',
      );
      return creating.some((target) => target.name === lower);
    });
  }
}

function mentions({ words }: Footprint, name: string): boolean {
  return words.has(name.toLowerCase());
}

function targets(statement: Footprint, name: string): boolean {
  return statement.targets.some((target) => target.name === name.toLowerCase());
}

function makesUnnamed(statement: Footprint, words: readonly string[]): boolean {
  const namesIt = statement.targets.some(({ keyword }) => keyword === 'constraint' || keyword === 'index');
  const makes = statement.words.has('add') || statement.words.has('index');
  return makes && !namesIt && words.some((word) => statement.words.has(word));
}
