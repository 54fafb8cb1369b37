import type { Quoting } from '../../sql/quoting';
import { bare, isName, tokenize, type SqlToken } from '../../sql/tokens';
import { entryOf } from '../../support/collections';
import type { Ingot, QualifiedName } from '../ingot';
import { isAccessKind, isTypeKind } from '../kinds';
import { keyOf, memberKey, tableKey, type ObjectKey } from '../object-keys';
import { looseObjectsOf, type ObjectKind } from '../objects';
import { createdBy } from '../sql-object';

/** Something that SQL can call by name. A column stands for the sequence that it owns. */
export interface Named {
  readonly key: ObjectKey;
  readonly kind: ObjectKind;
  readonly name: QualifiedName;
  /** Of a partition: the table whose columns it has. */
  readonly owner?: QualifiedName;
  /** Of a function. It may name a table, whose rows the function then gives. */
  readonly returns?: string;
  /** A value can be cast to it. */
  readonly isType?: boolean;
}

export interface Mention extends Named {
  /** It follows FROM or JOIN, so the name is hardly a column's or an alias. */
  readonly selectedFrom: boolean;
}

/** Finds the objects that a piece of SQL may refer to. It errs towards too many, which costs a rebuild at worst. */
export class NameIndex {
  readonly #byName = new Map<string, Named[]>();

  constructor(
    ingot: Ingot,
    private readonly quoting: Quoting,
  ) {
    for (const table of ingot.tables) {
      this.#add({ key: tableKey(table), kind: 'table', name: table });
      // MySQL's partitions have names only within their table, which costs a rebuild at worst.
      for (const name of table.partitions ?? [])
        this.#add({ key: memberKey('partition', table, name.name), kind: 'partition', name, owner: table });
      for (const { name, generation } of table.columns) {
        if (!generation || generation.kind === 'autoIncrement') continue;
        const sequence = { schema: table.schema, name: generation.sequence.name };
        this.#add({ key: memberKey('column', table, name), kind: 'column', name: sequence });
      }
    }
    for (const object of looseObjectsOf(ingot)) {
      if (isAccessKind(object.kind)) continue;
      const names = [object.definition, ...(object.kind === 'sql' ? createdBy(object.definition, quoting) : [])];
      const returns = object.kind === 'routine' ? object.definition.returns : undefined;
      const isType = isTypeKind(object.kind);
      for (const name of names) this.#add({ key: keyOf(object), kind: object.kind, name, returns, isType });
    }
  }

  /** By a name that may carry its schema, as `dependsOn` gives it. */
  named(text: string): Named[] {
    const dot = text.indexOf('.');
    const whole = this.#byName.get(text.toLowerCase()) ?? [];
    return dot < 0 ? whole : [...whole, ...this.#find(text.slice(dot + 1), text.slice(0, dot))];
  }

  mentionedIn(sql: string): Mention[] {
    const tokens = tokenize(sql, this.quoting);
    return tokens.flatMap((token, position) => {
      if (token.kind === 'string') return this.#sequencesIn(token.value);
      if (!isName(token)) return [];
      const qualifier = tokens[position - 1]?.value === '.' ? tokens[position - 2]?.value : undefined;
      const selectedFrom = followsFrom(tokens, qualifier === undefined ? position : position - 2);
      return this.#find(token.value, qualifier).map((named) => ({ ...named, selectedFrom }));
    });
  }

  // nextval('"crm"."tickets"') names its sequence in a string.
  #sequencesIn(text: string): Mention[] {
    const found = this.named(text.replaceAll('"', '')).filter(({ kind }) =>
      ['sequence', 'column', 'sql'].includes(kind),
    );
    return found.map((named) => ({ ...named, selectedFrom: false }));
  }

  #find(name: string, qualifier: string | undefined): Named[] {
    const candidates = this.#byName.get(name.toLowerCase()) ?? [];
    const inSchema = candidates.filter((named) => named.name.schema?.toLowerCase() === qualifier?.toLowerCase());
    if (inSchema.length > 0) return inSchema;
    // The search path may hold further schemas. A name that is as likely a column's is not looked for there.
    const isOnPath = ({ kind, isType }: Named): boolean => qualifier === undefined && (kind === 'routine' || !!isType);
    return candidates.filter((named) => named.name.schema === undefined || named.kind === 'sql' || isOnPath(named));
  }

  #add(named: Named): void {
    entryOf(this.#byName, named.name.name.toLowerCase(), () => []).push(named);
  }
}

function followsFrom(tokens: readonly SqlToken[], position: number): boolean {
  let previous = position - 1;
  while (tokens[previous]?.value === '(') previous--;
  return ['from', 'join'].includes(bare(tokens[previous]));
}
