import type { Lifter } from '../../../ingot/lift';
import { TYPE_LIFTERS } from './types/lifters';
import { ACCESS_LIFTERS } from './access/lifters';

/** They read the statements that an earlier release pulled for what now has a model. */
export const LIFTERS: readonly Lifter[] = [...ACCESS_LIFTERS, ...TYPE_LIFTERS];
