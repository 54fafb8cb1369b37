import { dirname, relative, sep } from 'node:path';
import { groupBy } from '../../support/collections';
import { printImport } from './print';
import { Code, isOptions, type Call, type Export, type PropertySource, type Value } from './syntax';

export const PACKAGE = 'orm-cli';

/** What some new source needs its file to import. */
export class Imports {
  /** From orm-cli. */
  readonly values = new Set<string>();
  private readonly types = new Map<string, Export>();

  constructor(
    private readonly file: string,
    /** Node's own resolution wants `.js` at the end of a path. */
    private readonly extension: string,
  ) {}

  addCall({ name, args }: Call): void {
    this.values.add(name);
    this.addValue(args);
  }

  addValue(value: Value): void {
    if (value instanceof Code && value.text.startsWith('sql`')) this.values.add('sql');
    else if (Array.isArray(value) || isOptions(value)) for (const each of Object.values(value)) this.addValue(each);
  }

  addProperty({ decorators, uses = [] }: Pick<PropertySource, 'decorators' | 'uses'>): void {
    for (const decorator of decorators) this.addCall(decorator);
    for (const used of uses) if (used.file !== this.file) this.types.set(used.name, used);
  }

  /** Without the names that the file `has`. */
  valueLines(has: (name: string) => boolean = () => false): string[] {
    const names = [...this.values].filter((name) => !has(name));
    return names.length > 0 ? [printImport('import', sorted(names), PACKAGE)] : [];
  }

  /** Entities import only each other's types, so that their files form no cycle when they run. */
  typeLines(has: (name: string) => boolean = () => false): string[] {
    const wanted = [...this.types.values()].filter(({ name }) => !has(name));
    const groups = groupBy(wanted, ({ file }) => this.specifierOf(file));
    return sorted([...groups.keys()]).map((specifier) =>
      printImport('import type', sorted(groups.get(specifier)?.map(({ name }) => name) ?? []), specifier),
    );
  }

  private specifierOf(file: string): string {
    const path = relative(dirname(this.file), file).replaceAll(sep, '/');
    return `${path.startsWith('../') ? '' : './'}${path.replace(/\.tsx?$/, this.extension).replace(/ts$(?<=\.[cm]ts)/, 'js')}`;
  }
}

export function sorted(names: readonly string[]): string[] {
  return names.toSorted((left, right) => (left.toLowerCase() < right.toLowerCase() ? -1 : 1));
}
