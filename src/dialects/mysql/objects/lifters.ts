import type { Lifter } from '../../../ingot/lift';
import { liftPartitioning } from './partitions/lifter';

/** They read the statements that an earlier release pulled for what now has a model. */
export const LIFTERS: readonly Lifter[] = [liftPartitioning];
