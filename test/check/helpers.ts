import { execFileSync } from 'node:child_process';
import { checkProject } from '../../src/check/check-project';

export const checkDatabase = async (config) => (await checkProject(config, { db: true })).findings;

export const checkReplay = async (config, options = {}) =>
  (await checkProject(config, { replay: true, ...options })).findings;

export const git = (project, ...args) =>
  execFileSync(
    'git',
    ['-c', 'user.name=test', '-c', 'user.email=test@example.invalid', '-c', 'commit.gpgsign=false', ...args],
    { cwd: project.dir, stdio: 'pipe' },
  );
