import { existsSync } from 'node:fs';
import { defineConfig } from 'rolldown';

const entries = {
  index: 'src/index.ts',
  migrations: 'src/migrations/index.ts',
  conditions: 'src/conditions/index.ts',
  validation: 'src/validation/index.ts',
  metadata: 'src/export/metadata.ts',
  cli: 'src/cli/main.ts',
};

// One CommonJS copy serves `import` and `require` alike, so an application never holds two sets of decorators.
// Each `import()` in the source starts a chunk, which a command loads only if it needs it.
export default defineConfig({
  input: Object.fromEntries(Object.entries(entries).filter(([, file]) => existsSync(file))),
  platform: 'node',
  external: /^[^./]/,
  output: { dir: 'dist', format: 'cjs', cleanDir: true },
});
