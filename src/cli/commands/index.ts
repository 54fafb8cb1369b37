import type { CommandDefinition } from '../command';

/** In the order of `--help`. */
export const COMMANDS: readonly CommandDefinition[] = [];
