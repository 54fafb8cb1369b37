import type { Lifter } from '../../../ingot/lift';
import { ACCESS_LIFTERS } from './access/lifters';
import { PARTITION_LIFTERS } from './partitions/lifting/lifters';
import { TYPE_LIFTERS } from './types/lifters';

/** They read the statements that an earlier release pulled for what now has a model. */
export const LIFTERS: readonly Lifter[] = [...PARTITION_LIFTERS, ...ACCESS_LIFTERS, ...TYPE_LIFTERS];
