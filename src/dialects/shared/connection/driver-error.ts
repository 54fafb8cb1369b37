import { DatabaseError, messageOf } from '../../../support/errors';
import { withAnswer } from './driver-answer';

/** What pg, PGlite, mysql2 and Node's sockets put on their errors. */
interface DriverError {
  readonly code?: string;
  readonly sqlState?: string;
  readonly errno?: number;
  readonly detail?: string;
  readonly hint?: string;
  readonly position?: string;
  /** One for each address of a host. */
  readonly errors?: readonly unknown[];
}

/** The driver's own error is not kept as the cause: it may hold the connection's settings. */
export function toDatabaseError(thrown: unknown): DatabaseError {
  const { code, sqlState, errno, detail, hint, position, errors } = Object(thrown) as DriverError;
  const error = new DatabaseError(
    messageOf(errors?.[0] ?? thrown),
    {
      sqlState: sqlState || code,
      errno: errno !== undefined && errno > 0 ? errno : undefined,
      detail,
      position: position === undefined ? undefined : Number(position),
    },
    { hint },
  );
  return withAnswer(error, { code, sqlState, errno, detail });
}
