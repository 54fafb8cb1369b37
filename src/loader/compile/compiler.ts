import { SourceMap, type SourceMapPayload } from 'node:module';
import { stripVTControlCharacters } from 'node:util';
import type * as Oxc from 'rolldown/utils';
import { ModuleError } from '../module-error';
import type { Resolver } from '../resolve/resolver';
import { decoratorsOf, definesFields, type CompileSettings } from './compile-settings';
import { mendEnums } from './enums';
import { splitModule, type ModuleSyntax } from './module-syntax';
import { withinStack } from './nesting';
import { loadOxc, parse, parseModule, transform } from './oxc';
import { needsTypeScript, transpile } from './typescript';

/** The compiler's own call for type metadata, where it names something of the project's, which may not be there yet. */
const NAMED_TYPE = /\bbabelHelpers\.decorateMetadata\(("design:\w+"), (?!(?:String|Number|Boolean|Object|Function)\))/g;

/** How the compiler starts a top-level statement that applies decorators. */
const DECORATION = '\nbabelHelpers.decorate(';

interface Compiled {
  readonly code: string;
  /** Of at least the statements with module syntax, at their places in the code. Only `module` has all imports. */
  readonly parsed: Oxc.ParseResult;
  /** From the code back to the source, a stage at a time. */
  readonly maps: readonly unknown[];
}

/** Turns TypeScript into JavaScript with oxc, a file at a time. */
export class Compiler {
  private constructor(private readonly resolver: Resolver) {}

  static async create(resolver: Resolver): Promise<Compiler> {
    await loadOxc();
    return new Compiler(resolver);
  }

  compile(file: string, source: string): ModuleSyntax {
    const { code, parsed } = withinStack(file, () => this.transform(file, source, false));
    const syntax = splitModule(code, parsed, source.includes('enum') ? mendEnums(code) : []);
    return { ...syntax, body: syntax.body.replace(NAMED_TYPE, 'babelHelpers.decorateNamedType($1, () => ') };
  }

  parse(file: string, source: string): Oxc.ESTree.Program {
    return parse(file, source);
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
    const tsconfig = this.resolver.tsconfigOf(file);
    const settingsWith = (decorators: CompileSettings['decorators']): CompileSettings => ({
      decorators,
      definesFields: definesFields(tsconfig),
    });
    // Most files have only our decorators. Compiling on that guess gives their imports with no parse of the source.
    const guessed = once(() => withOxc(file, source, settingsWith('own'), sourcemap));
    const program = once(() => parse(file, source));
    const decorators = decoratorsOf(source, {
      tsconfig,
      isPackage: (specifier) => this.resolver.isPackage(specifier, file),
      ownNames: () => namesFrom('orm-cli', guessed().parsed),
      parse: program,
    });
    const settings = settingsWith(decorators);
    const compiled = decorators === 'own' ? guessed() : withOxc(file, source, settings, sourcemap);
    if (decorators !== 'standard' && !needsTypeScript(compiled.code, program)) return compiled;

    // `splitModule` counts on oxc's spacing, so oxc prints the result again.
    const byTypeScript = transpile(file, source, settings);
    const printed = transform(`${file}.js`, byTypeScript.code, { tsconfig: false, sourcemap });
    if (printed.errors[0]) throw syntaxError(new Error(printed.errors[0].message), file);
    return compiledAs(printed.code, source, [printed.map, JSON.parse(byTypeScript.map ?? '{}')]);
  }
}

function withOxc(file: string, source: string, settings: CompileSettings, sourcemap: boolean): Compiled {
  const { code, map, errors } = transform(file, source, oxcOptions(settings, sourcemap));
  if (errors[0]) throw syntaxError(errors[0], file);
  return compiledAs(code, source, [map]);
}

function compiledAs(printed: string, source: string, maps: readonly unknown[]): Compiled {
  const code = printed.startsWith('#!') ? `//${printed.slice(2)}` : printed;
  return { code, parsed: parseModule(source.includes('babelHelpers') ? code : withoutDecorations(code)), maps };
}

/** Blanks the statements between two decorations that can hold no module syntax. They are most of an entity's code. */
function withoutDecorations(code: string): string {
  const parts = code.split(DECORATION);
  let kept = parts[0] ?? '';
  for (let i = 1, part; (part = parts[i]) !== undefined; i++) {
    const matters = i === parts.length - 1 || part.includes('import') || part.includes('export');
    kept += matters ? DECORATION + part : ' '.repeat(DECORATION.length + part.length);
  }
  return kept;
}

function namesFrom(specifier: string, { module }: Oxc.ParseResult): string[] {
  const imports = module.staticImports.filter(({ moduleRequest }) => moduleRequest.value === specifier);
  return imports.flatMap(({ entries }) => entries.map(({ localName }) => localName.value));
}

function once<Value>(make: () => Value): () => Value {
  let value: Value | undefined;
  return () => (value ??= make());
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

function syntaxError(error: Error & { loc?: { line: number } }, file: string): ModuleError {
  const [summary = ''] = stripVTControlCharacters(error.message).split('\n');
  const location = { file, line: error.loc?.line };
  return new ModuleError(`syntax error: ${summary.replace(/^\[\w+\] /, '')}`, { location });
}
