import type { CommandDefinition } from '../command';
import { initCommand } from './init';

/** In the order of `--help`. */
export const COMMANDS: readonly CommandDefinition[] = [initCommand];
