import { OrmError, ProblemsError, messageOf, type ErrorCode, type Problem } from '../support/errors';
import { EXIT, EXIT_OF_ERROR, type ExitCode } from './exit-codes';
import type { Output } from './output';

interface Failure extends Problem {
  readonly code: ErrorCode | 'interrupted' | 'system' | 'internal';
  readonly hint?: string;
  readonly problems?: readonly Problem[];
}

const SYSTEM_HINTS: Readonly<Record<string, string>> = {
  EACCES: 'Correct the permissions, or run the command as the user who owns the project.',
  EROFS: 'Run the command where the project can be written.',
  ENOSPC: 'Make room on the disk, and run the command again.',
};

/** Says what went wrong, where, and what to do next. */
export function reportFailure(thrown: unknown, output: Output, interrupted: boolean): ExitCode {
  const failure = failureOf(thrown, interrupted);
  output.progress();
  for (const { message, location } of failure.problems ?? [failure]) {
    output.note(`${output.style.red('error:')} ${message}${output.locationLine(location)}`);
  }
  if (failure.hint) output.note(failure.hint);
  if (process.env.ORM_CLI_DEBUG) output.note(stackOf(thrown));

  if (output.isJson) {
    const problems = failure.problems?.map((problem) => output.problemJson(problem));
    const error = { code: failure.code, ...output.problemJson(failure), hint: failure.hint, problems };
    output.printJson(false, { error });
  }
  return thrown instanceof OrmError ? EXIT_OF_ERROR[thrown.code] : EXIT.failed;
}

function failureOf(thrown: unknown, interrupted: boolean): Failure {
  if (thrown instanceof OrmError) {
    const { code, message, location, hint } = thrown;
    return { code, message, location, hint, problems: thrown instanceof ProblemsError ? thrown.problems : undefined };
  }
  if (interrupted) return { code: 'interrupted', message: 'interrupted.' };
  if (isSystemError(thrown)) {
    if (thrown.syscall === 'uv_cwd') return { code: 'system', message: 'the working folder no longer exists.' };
    return { code: 'system', message: thrown.message, hint: SYSTEM_HINTS[thrown.code ?? ''] };
  }
  return {
    code: 'internal',
    message: messageOf(thrown),
    hint: 'orm-cli did not foresee this. Set ORM_CLI_DEBUG=1 for a stack trace to report.',
  };
}

function isSystemError(thrown: unknown): thrown is NodeJS.ErrnoException {
  return thrown instanceof Error && 'syscall' in thrown;
}

function stackOf(thrown: unknown): string {
  if (!(thrown instanceof Error)) return String(thrown);
  return `${thrown.stack}${thrown.cause === undefined ? '' : `\nCaused by: ${stackOf(thrown.cause)}`}`;
}
