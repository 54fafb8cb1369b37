import { readFileSync } from 'node:fs';
import { defineConfig } from 'rolldown';

const COMMANDER_LICENCE = readFileSync(new URL('LICENSE', import.meta.resolve('commander')), 'utf8');

/** Each would be a chunk of a few lines that nearly every start has to load. */
const COMMON =
  /src[\\/](?:support[\\/](?:errors|collections|compact)|loader[\\/]module-error|plan[\\/]hazard|export[\\/]formats)\.ts$/;

/** Whatever reads SQL uses most of these, and finding a chunk costs more than reading one of them. */
const SQL = /src[\\/]sql[\\/][\w-]+\.ts$/;

/** commander imports it only to run commands that are programs of their own. We have none. */
const withoutChildProcess = {
  name: 'without-child-process',
  transform: {
    filter: { id: /[\\/]commander[\\/]/ },
    handler: (code) => code.replace("require('node:child_process')", 'undefined'),
  },
};

// One CommonJS copy serves `import` and `require` alike, so an application never holds two sets of decorators.
// Each `import()` in the source starts a chunk, which a command loads only if it needs it.
export default defineConfig({
  input: {
    index: 'src/index.ts',
    migrations: 'src/api/index.ts',
    conditions: 'src/conditions/index.ts',
    validation: 'src/validation/index.ts',
    metadata: 'src/export/metadata.ts',
    cli: 'src/cli/main.ts',
    'embedded-worker': 'src/dialects/postgres/embedded/worker.ts',
  },
  platform: 'node',
  // Every command needs commander, and finding its seven files takes longer than running them.
  external: /^(?!commander$|[./]|\w:)/,
  plugins: [withoutChildProcess],
  output: {
    dir: 'dist',
    format: 'cjs',
    cleanDir: true,
    comments: false,
    codeSplitting: {
      groups: [
        { name: 'common', test: COMMON },
        { name: 'sql', test: SQL },
      ],
    },
    postBanner: ({ moduleIds }) =>
      moduleIds.some((id) => /[\\/]commander[\\/]/.test(id)) ? `/*! Includes commander.\n\n${COMMANDER_LICENCE}*/` : '',
  },
});
