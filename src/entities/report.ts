import { messageOf } from '../support/errors';
import type { Origin } from './draft';

export interface Remark {
  readonly origin?: Origin;
  readonly message: string;
}

/** Collects what is wrong with the entities, so that it can all be shown at once. */
export class Report {
  readonly errors: Remark[] = [];
  readonly warnings: Remark[] = [];

  /** Returns nothing, so that a reader can report and give up in one statement. */
  error(origin: Origin | undefined, message: string): undefined {
    this.errors.push({ origin, message });
    return undefined;
  }

  warn(origin: Origin | undefined, message: string): void {
    this.warnings.push({ origin, message });
  }

  /** Reports what the work throws as an error about the subject. */
  attempt<Result>(origin: Origin, subject: string, work: () => Result): Result | undefined {
    try {
      return work();
    } catch (error) {
      return this.error(origin, `${subject}: ${messageOf(error)}`);
    }
  }
}
