// The linter's rule for the shape of src/. It sees types, re-exports and `import()` too.
import { dirname, join, relative, resolve, sep } from 'node:path';

const SOURCE = join(import.meta.dirname, '../src');

/** A folder imports only from itself and from later lines. */
const LAYERS = [
  ['cli', 'index.ts'],
  ['api'],
  ['check', 'dev', 'pull', 'export', 'init', 'validation'],
  ['migrations'],
  ['drift'],
  ['entities'],
  ['config', 'conditions'],
  ['loader'],
  ['dialects'],
  ['plan'],
  ['ingot'],
  ['sql'],
  ['support'],
];

const PURE = ['plan', 'ingot', 'sql'];
const PURE_PACKAGES = ['node:crypto', 'fastest-levenshtein'];

const depthOf = (folder) => LAYERS.findIndex((layer) => layer.includes(folder));
const partsOf = (path) => relative(SOURCE, path).split(sep);
const engineOf = ([folder, name, file]) => (folder === 'dialects' && name !== 'shared' && file ? name : undefined);

function faultOf(importer, specifier) {
  const from = partsOf(importer);
  if (!specifier.startsWith('.')) {
    return (
      PURE.includes(from[0]) && !PURE_PACKAGES.includes(specifier) && `${from[0]}/ is pure, and may not import this.`
    );
  }
  const to = partsOf(resolve(dirname(importer), specifier));
  if (to[0] === '..') return false;
  if (depthOf(from[0]) < 0) return `${from[0]} has no place among the layers of scripts/layers.mjs.`;
  if (from[0] !== to[0] && depthOf(to[0]) <= depthOf(from[0])) return `${from[0]}/ may not import ${to[0]}/.`;
  if (from[0] === 'dialects' && to.join('/') === 'dialects/registry')
    return 'The registry is for code outside dialects/.';
  const mayKnowEngine = engineOf(from) === engineOf(to) || from.join('/') === 'dialects/registry.ts';
  return engineOf(to) && !mayKnowEngine && 'Only the registry imports an engine. Ask the dialect.';
}

const pointDown = {
  create(context) {
    const check = ({ source }) => {
      const message = typeof source?.value === 'string' && faultOf(context.filename, source.value);
      if (message) context.report({ node: source, message });
    };
    return {
      ImportDeclaration: check,
      ImportExpression: check,
      ExportAllDeclaration: check,
      ExportNamedDeclaration: check,
      TSImportType: check,
    };
  },
};

export default { meta: { name: 'layers' }, rules: { 'point-down': pointDown } };
