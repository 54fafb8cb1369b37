import type { Column } from '../ingot/column';
import { membersOf, objectsOf } from '../ingot/objects';
import { wording } from '../sql/wording';
import type { Footprint, Target } from './footprint';
import type { Context } from './sql-objects';

/** The kinds of object that a catalog is read for, by their keywords. */
const TRACED: ReadonlySet<string> = new Set(
  `table view function procedure aggregate sequence type domain extension schema index trigger constraint column
  policy rule statistics collation event configuration dictionary`.split(/\s+/),
);

const OF_TABLE = ['trigger', 'policy', 'rule', 'statistics'];

const ALWAYS_THERE = ['public', 'plpgsql'];

/** Words of an `ALTER TABLE` that come back in the catalog's statements about that table. */
const LASTING_WORDS = ['security', 'exclude', 'inherit'];
/** Clauses of a constraint that the catalog repeats word for word. */
const LASTING_CLAUSES = ['not enforced', 'no inherit', 'without overlaps'];
const UNDOING_WORDS = ['disable', 'no', 'drop'];

/** Tells whether a database shows that some statements ran in it. */
export class Traces {
  readonly #names = new Set<string>();

  constructor(
    private readonly found: readonly Footprint[],
    private readonly context: Context,
  ) {
    const { ingot, unmodelled, defaultSchema } = context.catalog;
    const names = [
      ...objectsOf({ ...ingot, sqlObjects: [] }).flatMap(({ definition }) => [
        definition.name,
        'schema' in definition && definition.schema,
      ]),
      ...ingot.tables.flatMap(({ columns }) => columns.map(ownedSequenceOf)),
      ...found.flatMap(({ words }) => [...words]),
      ...unmodelled.flatMap((phrase) => phrase.split(/[\s".,]/)),
      defaultSchema,
      ...ALWAYS_THERE,
    ];
    for (const name of names) if (name) this.#names.add(name.toLowerCase());
  }

  /** Whether something that the statements leave behind is not there. */
  lackAnyOf(statements: readonly Footprint[]): boolean {
    return statements.some((statement, i) => {
      const isUndone = (name: string): boolean =>
        statements.slice(i + 1).some(({ words }) => words.has(name) && (words.has('drop') || words.has('rename')));
      const lacks = (target: Target): boolean =>
        !this.#shows(target, statement) && !isUndone(target.name) && this.#wouldBeRead(target);
      return (
        createdBy(statement).some(lacks) || this.#lacksSetting(statement) || this.#lacksClause(statement, statements)
      );
    });
  }

  #shows({ keyword, name }: Target, { table, words }: Footprint): boolean {
    if (!OF_TABLE.includes(keyword)) return this.#names.has(name);
    // These are often named after their function or their table, and several tables have one of the same name.
    const isOnTable = (owner: string | undefined): boolean =>
      keyword === 'statistics' || owner?.toLowerCase() === table;
    const isIt = (target: Omit<Target, 'after'>): boolean => target.keyword === keyword && target.name === name;
    if (this.found.some((each) => each.targets.some(isIt) && isOnTable(each.table))) return true;
    const mayBeModelled = keyword !== 'trigger' || !words.has('referencing');
    const members = this.context.catalog.ingot.tables.filter((each) => isOnTable(each.name)).flatMap(membersOf);
    return (
      mayBeModelled &&
      members.some(({ kind, definition }) => isIt({ keyword: kind, name: definition.name.toLowerCase() }))
    );
  }

  #wouldBeRead({ keyword, name }: Target): boolean {
    const { managed, catalog } = this.context;
    const kind = { function: 'routine', procedure: 'routine', event: 'sql' }[keyword] ?? keyword;
    return TRACED.has(keyword) && !catalog.hidden.some((each) => each === kind) && managed.holds({ subject: { name } });
  }

  #lacksClause(statement: Footprint, declared: readonly Footprint[]): boolean {
    const constraint = statement.targets.find(({ keyword }) => keyword === 'constraint');
    const table = statement.targets.find(({ keyword }) => keyword === 'table');
    if (statement.verb !== 'alter' || !constraint || !table || !this.#wouldBeRead(table)) return false;
    const isAboutIt = ({ words }: Footprint): boolean => words.has(table.name) && words.has(constraint.name);
    return LASTING_CLAUSES.map((clause) => wording(clause, this.context.quoting)).some((clause) => {
      const has = (each: Footprint): boolean => each.wording.includes(clause);
      return has(statement) && declared.filter(isAboutIt).every(has) && !this.found.filter(isAboutIt).some(has);
    });
  }

  #lacksSetting({ verb, words, targets }: Footprint): boolean {
    const table = targets.find(({ keyword }) => keyword === 'table');
    if (verb !== 'alter' || !table || !this.#wouldBeRead(table)) return false;
    if (UNDOING_WORDS.some((word) => words.has(word))) return false;
    const secured = this.context.catalog.ingot.tables.filter(({ rowSecurity }) => rowSecurity);
    const isShown = (word: string): boolean =>
      (word === 'security' && secured.some(({ name }) => name.toLowerCase() === table.name)) ||
      this.found.some((each) => each.words.has(word) && each.words.has(table.name));
    return LASTING_WORDS.some((word) => words.has(word) && !isShown(word));
  }
}

function createdBy({ verb, words, targets, creates }: Footprint): readonly Target[] {
  if (creates) return [creates];
  const renames = verb === 'alter' && words.has('rename') && words.has('constraint');
  if (renames) return targets.filter(({ keyword }) => keyword === 'to').map((to) => ({ ...to, keyword: 'constraint' }));
  // MySQL forgets the name of a primary key.
  return verb === 'alter' && !words.has('primary') ? targets.filter(({ after }) => after === 'add') : [];
}

function ownedSequenceOf({ generation }: Column): string | undefined {
  return generation && 'sequence' in generation ? generation.sequence.name : undefined;
}
