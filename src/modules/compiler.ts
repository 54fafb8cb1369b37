import { SourceMap, createRequire, type SourceMapPayload } from 'node:module';
import { stripVTControlCharacters } from 'node:util';
import type * as Oxc from 'rolldown/utils';
import { settingsFor, type CompileSettings } from './compile-settings';
import { ModuleError } from './module-error';
import { splitModule, type ModuleSyntax } from './module-syntax';
import type { Resolver } from './resolver';
import { needsTypeScript, transpile } from './typescript';

/** `export const name = value;` on one line with no second variable, or a value that ends where a line does. */
const ONE_VARIABLE = /(?:const|let|var) ([\w$]+)(?: = (?:[^,\n`]*;$|[^,\n]*[{[(]\n(?:\t.*\n)*[}\])][^,\n]*;$)|;)/my;

/** oxc takes an enum member whose value it cannot see for a number, and maps that value back to the name. */
const COMPUTED_MEMBER = /^(\t+)([\w$]+)\[(\2\[(".*")\]) = (?!-?\d+\])(.*)\] = \4;$/gm;

/** Type metadata that names something of the project's. */
const NAMED_TYPE = /\bbabelHelpers\.decorateMetadata\(("design:\w+"), (?!(?:String|Number|Boolean|Object|Function)\))/g;

interface Compiled {
  readonly code: string;
  /** From the code back to the source, a stage at a time. */
  readonly maps: readonly unknown[];
}

/** Turns TypeScript into JavaScript with oxc, a file at a time. */
export class Compiler {
  private constructor(
    private readonly oxc: typeof Oxc,
    private readonly resolver: Resolver,
  ) {}

  static async create(resolver: Resolver): Promise<Compiler> {
    return new Compiler(await loadOxc(), resolver);
  }

  compile(file: string, source: string): ModuleSyntax {
    const code = mend(this.transform(file, source, false).code.replace(/^#!/, '//'), source);
    let program: Oxc.ESTree.Program | undefined;
    return splitModule(code, (offset) => {
      ONE_VARIABLE.lastIndex = offset;
      const only = ONE_VARIABLE.exec(code)?.[1];
      if (only !== undefined) return [only];
      program ??= this.parse('compiled.tsx', code);
      const statement = program.body.find(({ start, end }) => start < offset && offset < end);
      const declaration = statement?.type === 'ExportNamedDeclaration' ? statement.declaration : null;
      return declaration?.type === 'VariableDeclaration'
        ? declaration.declarations.flatMap(({ id }) => namesIn(id))
        : [];
    });
  }

  parse(file: string, source: string): Oxc.ESTree.Program {
    return this.oxc.parseSync(file, source).program;
  }

  /** The source's line for a place in the compiled code. All count from 1. */
  sourceLine(file: string, source: string, line: number, column: number): number | undefined {
    let place = { originalLine: line - 1, originalColumn: column - 1 };
    for (const map of this.transform(file, source, true).maps) {
      const entry = new SourceMap(map as SourceMapPayload).findEntry(place.originalLine, place.originalColumn);
      if (!('originalLine' in entry)) return undefined;
      place = entry;
    }
    return place.originalLine + 1;
  }

  private transform(file: string, source: string, sourcemap: boolean): Compiled {
    const settings = settingsFor(source, {
      tsconfig: this.resolver.tsconfigOf(file),
      isPackage: (specifier) => this.resolver.isPackage(specifier, file),
      parse: () => this.parse(file, source),
    });
    const { code, map, errors } = this.oxc.transformSync(file, source, oxcOptions(settings, sourcemap));
    if (errors[0]) throw syntaxError(errors[0], file);
    if (settings.decorators !== 'standard' && !needsTypeScript(source, code)) return { code, maps: [map] };

    // `splitModule` reads oxc's layout, so oxc prints the result again.
    const byTypeScript = transpile(file, source, settings);
    const printed = this.oxc.transformSync(`${file}.js`, byTypeScript.code, { tsconfig: false, sourcemap });
    if (printed.errors[0]) throw syntaxError(new Error(printed.errors[0].message), file);
    return { code: printed.code, maps: [printed.map, JSON.parse(byTypeScript.map ?? '{}')] };
  }
}

// `require` is the faster by a third, where it can load an ES module: under a test runner it may not.
async function loadOxc(): Promise<typeof Oxc> {
  try {
    return createRequire(import.meta.url)('rolldown/utils') as typeof Oxc;
  } catch {
    return import('rolldown/utils');
  }
}

// An import that only names types always goes. A type that may be null is given as the type itself.
function oxcOptions({ decorators, definesFields }: CompileSettings, sourcemap: boolean): Oxc.TransformOptions {
  return {
    sourcemap,
    tsconfig: false,
    decorator: { legacy: true, emitDecoratorMetadata: decorators === 'legacy', strictNullChecks: false },
    typescript: { removeClassFieldsWithoutInitializer: !definesFields },
    assumptions: { setPublicClassFields: !definesFields },
    helpers: { mode: 'External' },
  };
}

/** Makes up, line for line, for what a compiler of one file cannot know of the others. */
function mend(code: string, source: string): string {
  const withEnums = source.includes('enum')
    ? code.replace(COMPUTED_MEMBER, '$1if (typeof ($3 = $5) !== "string") $2[$3] = $4;')
    : code;
  return withEnums.replace(NAMED_TYPE, 'babelHelpers.decorateNamedType($1, () => ');
}

function namesIn(pattern: Oxc.ESTree.BindingPattern | Oxc.ESTree.BindingRestElement | null): string[] {
  switch (pattern?.type) {
    case 'Identifier':
      return [pattern.name];
    case 'AssignmentPattern':
      return namesIn(pattern.left);
    case 'RestElement':
      return namesIn(pattern.argument);
    case 'ArrayPattern':
      return pattern.elements.flatMap(namesIn);
    case 'ObjectPattern':
      return pattern.properties.flatMap((entry) => namesIn(entry.type === 'Property' ? entry.value : entry));
    case undefined:
      return [];
  }
}

function syntaxError(error: Error & { loc?: { line: number } }, file: string): ModuleError {
  const [summary = ''] = stripVTControlCharacters(error.message).split('\n');
  const location = { file, line: error.loc?.line };
  return new ModuleError(`syntax error: ${summary.replace(/^\[\w+\] /, '')}`, { location });
}
