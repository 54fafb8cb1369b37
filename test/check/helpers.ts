import { execFileSync } from 'node:child_process';
import { checkProject } from '../../src/check/check-project';

/** The schemas of these tests are short, not exemplary. */
const withoutSlips = ({ findings }) => findings.filter(({ code }) => code !== 'entity-warning');

export const checkDatabase = async (config) => withoutSlips(await checkProject(config, { db: true }));

export const checkReplay = async (config, options = {}) =>
  withoutSlips(await checkProject(config, { replay: true, ...options }));

export const git = (project, ...args) =>
  execFileSync(
    'git',
    ['-c', 'user.name=test', '-c', 'user.email=test@example.invalid', '-c', 'commit.gpgsign=false', ...args],
    { cwd: project.dir, stdio: 'pipe' },
  );
