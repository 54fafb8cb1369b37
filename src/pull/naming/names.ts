import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import * as api from '../../entities/decorators/index';
import type { QualifiedName } from '../../ingot/ingot';
import { nameKey } from '../../ingot/names';
import { entryOf } from '../../support/collections';
import type { Destination } from '../destination';
import type { Export } from '../source/syntax';
import { camelCase, kebabCase, pascalCase } from './cases';
import { singular } from './inflection';
import { NamePool } from './name-pool';

/** The globals that property types and compiled decorators name, which a class must not hide. */
const GLOBALS = 'Array BigInt Date Error Function Map Number Object Promise Reflect Set Symbol TypeError Uint8Array';

const KEYWORDS = `arguments await break case catch class const continue debugger default delete do else enum eval export
  exports extends false finally for function if implements import in instanceof interface let module new null package
  private protected public require return static super switch this throw true try typeof undefined var void while with
  yield`;

/** Windows cannot hold these, and an index is the folder's own. */
const RESERVED_FILES = /^(?:index|con|prn|aux|nul|com\d|lpt\d)$/;

/** What things are called in TypeScript, and the files that they are in. Names that exist are never changed. */
export class Names {
  private readonly exported = new NamePool([...Object.keys(api), ...`${GLOBALS} ${KEYWORDS}`.split(/\s+/)]);
  private readonly stems: NamePool;
  private readonly classes = new Map<string, Export>();
  private readonly members = new Map<string, NamePool>();
  private readonly properties = new Map<string, string>();

  constructor(private readonly destination: Destination) {
    const { folder, suffix } = destination;
    const present = existsSync(folder) ? readdirSync(folder).map((name) => name.toLowerCase()) : [];
    this.stems = new NamePool(present.flatMap((name) => (name.endsWith(suffix) ? name.slice(0, -suffix.length) : [])));
  }

  keepExport(name: string): void {
    this.exported.reserve(name);
  }

  keepClass(owner: QualifiedName, existing: Export): void {
    this.classes.set(nameKey(owner), existing);
    this.keepExport(existing.name);
  }

  /** `column` is the one that the member holds, if any. */
  keepMember(owner: QualifiedName, member: string, column?: string): void {
    this.membersOf(owner).reserve(member);
    if (column !== undefined) this.properties.set(`${nameKey(owner)}\0${column}`, member);
  }

  /** The class of a table or a view: `order_items` has `OrderItem`, in order-item.ts. */
  classOf(owner: QualifiedName): Export {
    return entryOf(this.classes, nameKey(owner), () => {
      const usual = pascalCase(singular(owner.name));
      const qualified = owner.schema === undefined ? '' : pascalCase(`${owner.schema} ${usual}`);
      const name = this.exported.claim(usual, qualified, pascalCase(owner.name), `${usual}Entity`);
      return { name, file: this.newFile(kebabCase(name)) };
    });
  }

  propertyOf(table: QualifiedName, column: string): string {
    const claim = (): string => this.newMember(table, camelCase(column), `${camelCase(column) || 'unnamed'}Column`);
    return entryOf(this.properties, `${nameKey(table)}\0${column}`, claim);
  }

  newMember(owner: QualifiedName, ...candidates: string[]): string {
    return this.membersOf(owner).claim(...candidates);
  }

  newExport(...candidates: string[]): string {
    return this.exported.claim(...candidates);
  }

  newFile(stem: string): string {
    const free = this.stems.claim(RESERVED_FILES.test(stem) ? `${stem}-entity` : stem);
    return join(this.destination.folder, free + this.destination.suffix);
  }

  private membersOf(owner: QualifiedName): NamePool {
    return entryOf(this.members, nameKey(owner), () => new NamePool(Object.getOwnPropertyNames(Object.prototype)));
  }
}
