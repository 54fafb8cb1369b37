import { execSync } from 'node:child_process';
import { build } from 'rolldown';
import config from '../rolldown.config.mjs';
import { pruneTypes } from './prune-types.mjs';

// Silent on success: `npm pack` runs this, and scripts read that command's output.
await build(config);
try {
  execSync('tsc --emitDeclarationOnly', { stdio: 'inherit' });
} catch {
  process.exit(1);
}
pruneTypes();
