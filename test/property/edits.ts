// Random schemas and changes. An edit is a name and a few numbers, so that fast-check can shrink it.
import fc from 'fast-check';
import type { Engine } from '../support';
import { EMPTY, INTEGERS, NUMBERS, TYPES, byUid, prune, type Model } from './model';
import { isValid } from './validity';

// Few names, so that they are swapped and reused. Some need quoting, and some make derived names too long.
const TABLE_NAMES = ['people', 'pets', 'order', 'Notes', 'tags', 'subscription_invoice_adjustment_approvals'];
const COLUMN_NAMES = [
  'id',
  'name',
  'age',
  'select',
  'Size',
  'état',
  'a b',
  'kind',
  'person_who_signed_off_the_adjustment',
];
const DOMAIN_NAMES = ['amount', 'Score', 'head count'];
const LABELS = ['new', 'busy', 'done', "won't", 'on hold', 'late'];
const CONTENTS = ['number', 'number', 'number', 'number', 'label', 'label', 'day', 'flag', 'json'];
const LIMITS = [2, 3, 4, 50];
const COMMENTS = [undefined, 'plain', `who's \\ "there"`];

export interface Edit {
  name: string;
  picks: number[];
}

/** Makes an edit's choices from its numbers. */
class Editor {
  private used = 0;

  constructor(
    readonly model: Model,
    private readonly picks: number[],
  ) {}

  pick(items) {
    if (items.length === 0) throw new NothingToPick();
    return items[this.picks[this.used++ % this.picks.length] % items.length];
  }

  other(items, current) {
    return this.pick(items.filter((item) => item !== current));
  }

  free(names, items) {
    return this.pick(names.filter((name) => !items.some((item) => item.name === name)));
  }

  chance(oneIn = 2) {
    return this.pick([...Array(oneIn).keys()]) === oneIn - 1;
  }

  uid() {
    return this.model.nextUid++;
  }

  table(where = () => true) {
    return this.pick(this.model.tables.filter(where));
  }

  column(where = () => true) {
    return this.pick(this.model.tables.flatMap(({ columns }) => columns.filter(where)));
  }

  partition() {
    return this.pick(this.model.tables.flatMap(({ partitions = [] }) => partitions));
  }

  labels() {
    return byUid(this.model.enums, this.column((column) => column.type === 'ENUM').enum).labels;
  }

  remove(items) {
    items.splice(items.indexOf(this.pick(items)), 1);
  }

  addColumn(table, fields) {
    table.columns.push({ uid: this.uid(), name: this.free(COLUMN_NAMES, table.columns), ...fields });
  }

  enum() {
    if (this.model.enums.length > 0 && this.chance()) return this.pick(this.model.enums).uid;
    const labels = LABELS.slice(0, 4).map((name) => ({ uid: this.uid(), name }));
    this.model.enums.push({ uid: this.uid(), labels, name: this.pick([undefined, 'State']) });
    return this.model.enums.at(-1).uid;
  }
}

class NothingToPick extends Error {}

const isLater = (column, position) => position > 0;
const toggle = (field, where) => (e) => {
  const column = e.column(where);
  column[field] = !column[field];
};
const swapNames = (e, items) => {
  const first = e.pick(items);
  const second = e.other(items, first);
  [first.name, second.name] = [second.name, first.name];
};

const ADDITIONS = {
  addTable(e) {
    const id = { uid: e.uid(), name: 'id', content: 'number', type: e.pick(INTEGERS) };
    const [name, numbering] = [e.free(TABLE_NAMES, e.model.tables), e.pick(['identity', undefined])];
    e.model.tables.push({ uid: e.uid(), name, numbering, key: 'first', columns: [id], indexes: [], triggers: [] });
  },
  addColumn(e) {
    const [table, content] = [e.table(), e.pick(CONTENTS)];
    const type = content === 'label' && e.chance() ? 'ENUM' : e.pick(TYPES[content]);
    const traits = { required: e.chance(3), hasDefault: e.chance(3), enum: content === 'label' ? e.enum() : undefined };
    e.addColumn(table, { content, type, ...traits });
  },
  addReference(e) {
    const references = { table: e.table().uid, onDelete: e.pick([undefined, 'CASCADE', 'SET NULL']) };
    e.addColumn(e.table(), { content: 'number', type: 'INTEGER', references, required: e.chance(4) });
  },
  addComputed(e) {
    const table = e.table();
    const computed = { from: e.pick(table.columns.filter(isLater)).uid, factor: 2, stored: !e.chance(3) };
    e.addColumn(table, { content: 'number', type: 'BIGINT', computed });
  },
  addIndex(e) {
    const table = e.table(({ columns }) => columns.length > 1);
    const columns = [e.pick(table.columns.filter(isLater)).uid, ...(e.chance() ? [e.pick(table.columns).uid] : [])];
    const form = e.pick([undefined, undefined, 'descending', 'partial', 'expression']);
    table.indexes.push({
      uid: e.uid(),
      columns,
      form,
      unique: e.chance(3),
      named: form === 'expression' || e.chance(),
    });
  },
  addTrigger(e) {
    const table = e.table();
    table.triggers.push({ uid: e.uid(), column: e.pick(table.columns.filter(isLater)).uid, by: 100 });
  },
  addView(e) {
    const from = e.pick([...e.model.tables, ...e.model.views]);
    const columns = 'key' in from && !e.chance(3) ? [e.pick(from.columns).uid] : undefined;
    e.model.views.push({
      uid: e.uid(),
      name: e.free(['recent', 'all', 'Top'], e.model.views),
      from: from.uid,
      columns,
    });
  },
  addDomain(e) {
    const column = e.column((each, position) => position > 0 && NUMBERS.includes(each.type));
    const [uid, name] = [e.uid(), e.free(DOMAIN_NAMES, e.model.domains)];
    e.model.domains.push({ uid, name, type: column.type, checks: e.chance() ? { small: 1000 } : {} });
    column.domain = uid;
  },
  addPartition(e) {
    const [table, uid] = [e.table(), e.uid()];
    const partitions = [...(table.partitions ?? []), { uid, name: `part_${uid}`, limit: e.pick(LIMITS) }];
    table.partitions = partitions.sort((left, right) => left.limit - right.limit);
  },
  addLink(e) {
    const first = e.table();
    e.model.links.push({ uid: e.uid(), ends: [first.uid, e.other(e.model.tables, first).uid] });
  },
};

const ALTERATIONS = {
  retype(e) {
    const column = e.column(({ references }) => !references);
    column.type = e.other(TYPES[column.content], column.type);
  },
  require: toggle('required', isLater),
  default: toggle('hasDefault', isLater),
  unique: toggle('unique', isLater),
  check: toggle('checked', isLater),
  collate: toggle('collated', ({ type }) => /CHAR|TEXT/.test(type)),
  comment(e) {
    const subject = e.chance(3) ? e.table() : e.column();
    subject.comment = e.other(COMMENTS, subject.comment);
  },
  refer(e) {
    const column = e.column((each, position) => position > 0 && each.content === 'number');
    const [onDelete, deferred] = [e.pick([undefined, 'CASCADE']), e.chance(4)];
    column.references = column.references && e.chance() ? undefined : { table: e.table().uid, onDelete, deferred };
  },
  compute(e) {
    const table = e.table();
    const column = e.pick(table.columns.filter(isLater));
    const computed = { from: e.pick(table.columns).uid, factor: e.pick([1, 2, 3]), stored: !e.chance(3) };
    column.computed = column.computed && e.chance() ? undefined : computed;
  },
  useDomain(e) {
    const [column, domain] = [
      e.column((each, position) => position > 0 && each.content === 'number'),
      e.pick(e.model.domains),
    ];
    Object.assign(
      column,
      column.domain === domain.uid ? { domain: undefined } : { domain: domain.uid, type: domain.type },
    );
  },
  changeDomain(e) {
    const domain = e.pick(e.model.domains);
    const name = e.pick(['small', 'In range']);
    domain.checks[name] = e.other([undefined, 1000, 2000], domain.checks[name]);
    if (e.chance(3)) domain.comment = e.other(COMMENTS, domain.comment);
  },
  rekey(e) {
    const table = e.table();
    table.key = e.other(['first', 'none', { with: e.pick(table.columns).uid }], table.key);
  },
  number(e) {
    const table = e.table();
    table.numbering = e.other([undefined, 'identity', 'serial'], table.numbering);
  },
  relocate(e) {
    const table = e.table();
    table.schema = e.other([undefined, 'crm', 'Old stuff'], table.schema);
  },
  recollate(e) {
    const table = e.table();
    table.collation = e.other([undefined, 'utf8mb4_unicode_ci', 'latin1_swedish_ci'], table.collation);
  },
};

const REVISIONS = {
  convert(e) {
    const table = e.table();
    const numbers = table.columns.filter((column, position) => position > 0 && column.content === 'number');
    const column = e.pick(numbers);
    column.type = e.other(TYPES.number, column.type);
    column.using = { from: e.pick([column, ...numbers]).uid, form: e.pick(['plain', 'qualified', 'subquery']) };
  },
  rebound: (e) => (e.partition().limit = e.pick(LIMITS)),
  renamePartition: (e) => (e.partition().name += '_b'),
  unpartition: (e) => delete e.table(({ partitions }) => partitions).partitions,
  renameTable: (e) => (e.table().name = e.free(TABLE_NAMES, e.model.tables)),
  swapTables: (e) => swapNames(e, e.model.tables),
  dropTable: (e) => e.model.tables.length > 1 && e.remove(e.model.tables),
  renameColumn(e) {
    const { columns } = e.table();
    e.pick(columns).name = e.free(COLUMN_NAMES, columns);
  },
  swapColumns: (e) => swapNames(e, e.table().columns),
  dropColumn(e) {
    const [table, column] = [e.table(({ columns }) => columns.length > 1), e.pick([...Array(8).keys()])];
    table.columns.splice(1 + (column % (table.columns.length - 1)), 1);
  },
  addLabel(e) {
    const labels = e.labels();
    labels.splice(e.pick([0, 1, labels.length]), 0, { uid: e.uid(), name: e.free(LABELS, labels) });
  },
  renameLabel(e) {
    const labels = e.labels();
    e.pick(labels).name = e.free(LABELS, labels);
  },
  swapLabels: (e) => swapNames(e, e.labels()),
  reorderLabels: (e) => e.labels().reverse(),
  dropLabel: (e) => e.remove(e.labels()),
  shareEnum(e) {
    const type = e.pick(e.model.enums);
    type.name = e.other([undefined, 'State', 'mood'], type.name);
  },
  renameDomain: (e) => (e.pick(e.model.domains).name = e.free(DOMAIN_NAMES, e.model.domains)),
  dropDomain: (e) => e.remove(e.model.domains),
  changeIndex(e) {
    const index = e.pick(e.model.tables.flatMap(({ indexes }) => indexes));
    const field = e.pick(['unique', 'named']);
    index[field] = !index[field] || index.form === 'expression';
    if (e.chance()) index.columns.reverse();
  },
  dropIndex: (e) => e.remove(e.table(({ indexes }) => indexes.length > 0).indexes),
  changeTrigger: (e) => (e.pick(e.model.tables.flatMap(({ triggers }) => triggers)).by += 100),
  dropTrigger: (e) => e.remove(e.table(({ triggers }) => triggers.length > 0).triggers),
  renameView: (e) => (e.pick(e.model.views).name = e.free(['recent', 'all', 'Top', ...TABLE_NAMES], e.model.views)),
  dropView: (e) => e.remove(e.model.views),
  dropLink: (e) => e.remove(e.model.links),
};

const EDITS = { ...ADDITIONS, ...ALTERATIONS, ...REVISIONS };

/** Passes over each edit that finds nothing to work on, or that would leave what the engine or the rows forbid. */
export function applyEdits(start: Model, edits: Edit[], engine: Engine, before?: Model): Model {
  return edits.reduce((model, { name, picks }) => {
    const next = structuredClone(model);
    try {
      EDITS[name](new Editor(next, picks));
    } catch (error) {
      if (error instanceof NothingToPick) return model;
      throw error;
    }
    prune(next);
    return isValid(next, engine, before) ? next : model;
  }, start);
}

function editsOf(names: string[], minLength: number, maxLength: number): fc.Arbitrary<Edit[]> {
  const picks = fc.noBias(fc.array(fc.nat(719), { minLength: 9, maxLength: 9 }));
  const edit = fc.record(
    { name: fc.noBias(fc.constantFrom(...names)), picks: fc.noShrink(picks) },
    { noNullPrototype: true },
  );
  return fc.noBias(fc.array(edit, { minLength, maxLength, size: 'max' }));
}

export function randomEdits(maxLength = 14): fc.Arbitrary<Edit[]> {
  return editsOf(
    [...Object.keys(EDITS), 'retype', 'retype', 'convert', 'convert', 'convert', 'renameColumn', 'dropColumn'],
    1,
    maxLength,
  );
}

/** One to three tables. */
export function randomSchema(engine: Engine): fc.Arbitrary<Model> {
  const members = [...Object.keys(ADDITIONS).filter((name) => name !== 'addTable'), ...Object.keys(ALTERATIONS)];
  return fc
    .tuple(editsOf(['addTable'], 1, 3), editsOf(['addColumn'], 1, 10), editsOf(members, 0, 30))
    .map((edits) => applyEdits(EMPTY, edits.flat(), engine));
}

/** A schema, and what several edits at once make of it. */
export function randomChange(engine: Engine): fc.Arbitrary<{ before: Model; after: Model }> {
  return fc
    .tuple(randomSchema(engine), randomEdits())
    .map(([before, edits]) => ({ before, after: applyEdits(before, edits, engine, before) }));
}

/** For `fc.assert`. A long run, or another seed, comes from the environment. */
export function runSettings(numRuns: number) {
  const { ORM_TEST_RUNS, ORM_TEST_SEED, ORM_TEST_PATH } = process.env;
  return { numRuns: Number(ORM_TEST_RUNS ?? numRuns), seed: Number(ORM_TEST_SEED ?? 1), path: ORM_TEST_PATH };
}
