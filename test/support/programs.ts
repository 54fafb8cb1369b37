import { findBinaries } from './servers/process.mjs';

const has = (program: string) => findBinaries(program).length > 0;

/** `test`, skipped on a machine that lacks the program. */
export const testWith = (program: string) => (has(program) ? test : test.skip);

export const describeWith = (program: string) => (has(program) ? describe : describe.skip);
