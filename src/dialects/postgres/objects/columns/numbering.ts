import type { Column, Generation, OwnedSequence } from '../../../../ingot/column';
import type { QualifiedName } from '../../../../ingot/ingot';
import { interimName } from '../../../../ingot/names';
import { clauses, statement, words, type PlannedStep } from '../../../shared/ddl/planned-step';
import { sequenceClauses } from '../../../shared/ddl/standard-sql';
import { POSTGRES } from '../../capabilities';
import { alterTable } from '../../ddl/alter-table';
import { quoteName, quoteQualified, quoteText } from '../../quote';
import { alterSequence, copyPrivileges, createSequence } from '../sequences';

type Owned = Exclude<Generation, { readonly kind: 'autoIncrement' }>;

const SERIALS: Readonly<Partial<Record<string, string>>> = {
  smallint: 'smallserial',
  integer: 'serial',
  bigint: 'bigserial',
};

/** An identity or a serial column, with its sequence. */
export class Numbering {
  readonly #sequence: OwnedSequence & QualifiedName;

  private constructor(
    private readonly table: QualifiedName,
    private readonly column: Column,
    private readonly generation: Owned,
  ) {
    this.#sequence = { type: column.type.name, ...generation.sequence, schema: table.schema };
  }

  static of(table: QualifiedName, column: Column): Numbering | undefined {
    const { generation } = column;
    return generation && generation.kind !== 'autoIncrement' ? new Numbering(table, column, generation) : undefined;
  }

  /** `serial` and its kin, where that says it all. */
  get shorthand(): string | undefined {
    const isPlain =
      this.#hasUsualName && sequenceClauses(this.#sequence) === '' && this.#sequence.type === this.column.type.name;
    return this.generation.kind === 'serial' && isPlain && !this.column.nullable
      ? SERIALS[this.column.type.name]
      : undefined;
  }

  /** The clause in a column's definition. */
  get clause(): string | undefined {
    if (this.generation.kind === 'identity') return this.#identity;
    return this.shorthand ? undefined : `DEFAULT ${this.#nextValue}`;
  }

  /** The steps around the statement that defines the column. */
  get around(): { readonly before: PlannedStep[]; readonly after: PlannedStep[] } {
    if (this.generation.kind === 'identity') return { before: [], after: this.#ownType() };
    return this.shorthand
      ? { before: [], after: [] }
      : { before: [createSequence(this.#sequence)], after: [this.#own()] };
  }

  start(): PlannedStep[] {
    const { increment, start, min, max } = this.#sequence;
    const name = quoteName(this.column.name);
    const [last, reached] = increment?.startsWith('-')
      ? [`min(${name})`, `<= ${start ?? max ?? -1}`]
      : [`max(${name})`, `>= ${start ?? min ?? 1}`];
    const from = `FROM ${quoteQualified(this.table)} HAVING ${last} ${reached}`;
    return [...this.#attach(), statement(clauses(`SELECT setval(${this.#regclass}, ${last})`, from))];
  }

  stop(): PlannedStep[] {
    if (this.generation.kind === 'identity') return [this.#alter('DROP IDENTITY')];
    return [this.#alter('DROP DEFAULT'), statement(`DROP SEQUENCE ${quoteQualified(this.#sequence)}`)];
  }

  /** An identity's sequence takes its column's new type by itself. */
  widen(): PlannedStep[] {
    const { kind, sequence } = this.generation;
    if (kind === 'identity') return this.#ownType();
    return sequence.type
      ? []
      : [statement(`ALTER SEQUENCE ${quoteQualified(this.#sequence)} AS ${this.column.type.name}`)];
  }

  changeTo(next: Numbering): PlannedStep[] {
    const [from, to] = [this.generation, next.generation];
    if (from.kind !== to.kind) return this.#handOverTo(next);
    const mode = from.kind === 'identity' && to.kind === 'identity' && from.always !== to.always;
    return [
      ...(mode ? [this.#alter(`SET GENERATED ${next.#mode}`)] : []),
      ...alterSequence(this.#sequence, next.#sequence),
    ];
  }

  // The new sequence goes on where the old one stands, so that the number of a deleted row is not given out again.
  #handOverTo(next: Numbering): PlannedStep[] {
    const old = { ...this.#sequence, name: interimName(this.#sequence.name, 'old', POSTGRES.maxNameLength) };
    const aside = statement(`ALTER SEQUENCE ${quoteQualified(this.#sequence)} RENAME TO ${quoteName(old.name)}`);
    const carry = statement(
      clauses(`SELECT setval(${next.#regclass}, last_value, is_called)`, `FROM ${quoteQualified(old)}`),
    );
    const privileges = copyPrivileges(old, next.#sequence);
    if (this.generation.kind === 'serial') {
      const disown = statement(`ALTER SEQUENCE ${quoteQualified(old)} OWNED BY NONE`);
      return [
        aside,
        disown,
        this.#alter('DROP DEFAULT'),
        ...next.#attach(),
        carry,
        privileges,
        statement(`DROP SEQUENCE ${quoteQualified(old)}`),
      ];
    }
    return [aside, createSequence(next.#sequence), carry, privileges, ...this.stop(), ...next.#attach().slice(1)];
  }

  #attach(): PlannedStep[] {
    if (this.generation.kind === 'identity') return [this.#alter(`ADD ${this.#identity}`), ...this.#ownType()];
    return [createSequence(this.#sequence), this.#own(), this.#alter(`SET DEFAULT ${this.#nextValue}`)];
  }

  #own(): PlannedStep {
    return statement(
      `ALTER SEQUENCE ${quoteQualified(this.#sequence)} OWNED BY ${quoteQualified(this.table)}.${quoteName(this.column.name)}`,
    );
  }

  #ownType(): PlannedStep[] {
    return alterSequence({ ...this.#sequence, type: this.column.type.name }, this.#sequence);
  }

  #alter(action: string): PlannedStep {
    return alterTable(this.table, `ALTER COLUMN ${quoteName(this.column.name)} ${action}`);
  }

  get #identity(): string {
    const options = words(
      !this.#hasUsualName && `SEQUENCE NAME ${quoteQualified(this.#sequence)}`,
      sequenceClauses(this.#sequence),
    );
    return words(`GENERATED ${this.#mode} AS IDENTITY`, options && `(${options})`);
  }

  get #mode(): string {
    return this.generation.kind === 'identity' && this.generation.always ? 'ALWAYS' : 'BY DEFAULT';
  }

  get #hasUsualName(): boolean {
    return this.#sequence.name === `${this.table.name}_${this.column.name}_seq`;
  }

  get #regclass(): string {
    return quoteText(quoteQualified(this.#sequence));
  }

  get #nextValue(): string {
    return `nextval(${this.#regclass})`;
  }
}
