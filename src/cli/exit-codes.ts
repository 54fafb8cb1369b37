import type { ErrorCode } from '../support/errors';

export const EXIT = { done: 0, failed: 1, usage: 2, question: 3, findings: 4, noChange: 5 } as const;

export type ExitCode = (typeof EXIT)[keyof typeof EXIT];

export const EXIT_OF_ERROR: Readonly<Record<ErrorCode, ExitCode>> = {
  database: EXIT.failed,
  migration: EXIT.failed,
  history: EXIT.failed,
  usage: EXIT.usage,
  config: EXIT.usage,
  entities: EXIT.usage,
  patches: EXIT.usage,
  question: EXIT.question,
};
