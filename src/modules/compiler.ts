import { SourceMap, type SourceMapPayload } from 'node:module';
import { stripVTControlCharacters } from 'node:util';
import type * as Oxc from 'rolldown/utils';
import { ModuleError } from './module-error';
import { splitModule, type ModuleSyntax } from './module-syntax';

// The project's tsconfig has no say: decorators always run in their legacy form, and an import that only names types
// always goes. Other libraries' decorators get the types that they may read.
const WITH_METADATA: Oxc.TransformOptions = {
  tsconfig: { compilerOptions: { experimentalDecorators: true, emitDecoratorMetadata: true, strictNullChecks: false } },
  helpers: { mode: 'External' },
};

// Ours read none. Without the metadata and the empty fields, Node compiles an entity in half the time.
const LEAN: Oxc.TransformOptions = {
  tsconfig: false,
  decorator: { legacy: true },
  typescript: { removeClassFieldsWithoutInitializer: true },
  assumptions: { setPublicClassFields: true },
  helpers: { mode: 'External' },
};

const OWN_IMPORT = /import\s*\{([^}]*)\}\s*from\s*['"]orm-cli['"]/;

/** `export const name = value;` on one line with no second variable, or a value that ends where a line does. */
const ONE_VARIABLE = /(?:const|let|var) ([\w$]+)(?: = (?:[^,\n]*;$|[^,\n]*[{[(]\n(?:\t.*\n)*[}\])][^,\n]*;$)|;)/my;

/** Turns TypeScript into JavaScript with oxc, a file at a time. */
export class Compiler {
  private constructor(private readonly oxc: typeof Oxc) {}

  static async create(): Promise<Compiler> {
    return new Compiler(await import('rolldown/utils'));
  }

  compile(file: string, source: string): ModuleSyntax {
    const { code, errors } = this.oxc.transformSync(file, source, optionsFor(source));
    if (errors[0]) throw syntaxError(errors[0], file);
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
    const { map } = this.oxc.transformSync(file, source, { ...optionsFor(source), sourcemap: true });
    const entry = map && new SourceMap(map as SourceMapPayload).findEntry(line - 1, column - 1);
    return entry && 'originalLine' in entry ? entry.originalLine + 1 : undefined;
  }
}

function optionsFor(source: string): Oxc.TransformOptions {
  const own = new Set(OWN_IMPORT.exec(source)?.[1]?.match(/\w+(?=\s*(?:,|$))/g));
  return (source.match(/(?<=@)\w*/g) ?? []).every((name) => own.has(name)) ? LEAN : WITH_METADATA;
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
