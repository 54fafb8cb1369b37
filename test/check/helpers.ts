import { checkProject } from '../../src/check/check-project';

export const checkDatabase = async (config) => (await checkProject(config, { db: true })).findings;

export const checkReplay = async (config, options = {}) =>
  (await checkProject(config, { replay: true, ...options })).findings;
