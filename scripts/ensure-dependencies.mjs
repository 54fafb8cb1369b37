// Lets `npm test`, `npm run demo` and `npm run bench` work on a fresh clone.
import { execSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

const root = join(import.meta.dirname, '..');
const read = (...path) => JSON.parse(readFileSync(join(root, ...path), 'utf8'));

const { packages } = read('package-lock.json');
const { dependencies, devDependencies } = read('package.json');

const isInstalled = (name) =>
  existsSync(join(root, 'node_modules', name, 'package.json')) &&
  read('node_modules', name, 'package.json').version === packages[`node_modules/${name}`]?.version;

if (!Object.keys({ ...dependencies, ...devDependencies }).every(isInstalled)) {
  console.error('Installing the dependencies...');
  // Our `prepare` is the only script that matters, and the caller builds next.
  execSync('npm ci --ignore-scripts --include=dev --no-audit --no-fund', { cwd: root, stdio: 'inherit' });
}
