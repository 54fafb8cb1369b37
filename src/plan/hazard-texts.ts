import type { Hazard } from './hazard';

const ONLINE = 'Generate the migration with --online.';
const QUIET_HOUR = 'Run it in a quiet hour, or on a small table only.';
const STAGED = 'Add a new column, copy the values in batches, switch the code over, then drop the old one.';

/** Every hazard that a step can carry. `what` and `path` are in the user's own names. */
export const hazards = {
  lostData: (what: string): Hazard => ({
    kind: 'data-loss',
    message: `Drops ${what} and what it holds.`,
    safer: `Keep a copy of ${what}, and drop it in a later release.`,
  }),
  overwritten: (path: string): Hazard => ({
    kind: 'data-loss',
    message: `Replaces the values of ${path}, and the old ones are not kept.`,
    safer: `Put the new values in a column beside ${path}, and drop it once they are checked.`,
  }),
  cleared: (path: string, value: string): Hazard => ({
    kind: 'data-loss',
    message: `Sets ${path} to NULL where it is "${value}", which its old type cannot hold.`,
    safer: 'First give those rows a value that it can.',
  }),
  stillUsed: (what: string): Hazard => ({
    kind: 'breaks-code',
    message: `Running code that uses ${what} fails.`,
    safer: `First deploy code that no longer uses ${what}.`,
  }),
  renamed: (what: string, to: string): Hazard => ({
    kind: 'breaks-code',
    message: `Running code that uses ${what} fails once it is called ${to}.`,
    safer: `Add ${to} beside it, write to both, and drop ${what} in a later release.`,
  }),
  retyped: (path: string, to: string): Hazard => ({
    kind: 'breaks-code',
    message: `Running code may not expect ${path} to be ${to}.`,
    safer: `First deploy code that can read and write ${path} as either type.`,
  }),
  widened: (type: string, field: string): Hazard => ({
    kind: 'breaks-code',
    message: `Running code that writes a whole value of ${type} without ${field} fails.`,
    safer: `First deploy code that sets the fields of ${type} by name.`,
  }),
  readInUtc: (path: string, example: string): Hazard => ({
    kind: 'breaks-code',
    message: `Converts the times of ${path} in UTC, whatever the server's zone.`,
    safer: `For another zone, generate the migration with --using "${path}=${example}".`,
  }),
  copied: (path: string): Hazard => ({
    kind: 'breaks-code',
    message: `${path} is copied, and what running code writes to it meanwhile is lost.`,
    safer: `Stop writing to ${path} while this runs.`,
  }),
  omitted: (path: string): Hazard => ({
    kind: 'breaks-code',
    message: `Running code that inserts without ${path} fails.`,
    safer: `Give ${path} a default, or first deploy code that always sets it.`,
  }),
  needsValue: (path: string): Hazard => ({
    kind: 'may-fail',
    message: `Fails if a row has no value for ${path}.`,
    safer: `Give it a default, or generate the migration with --backfill '${path}=EXPRESSION'.`,
  }),
  mayNotFit: (path: string, to: string): Hazard => ({
    kind: 'may-fail',
    message: `Fails if a value of ${path} does not fit ${to}.`,
    safer: `Correct those rows first, or generate the migration with --using '${path}=EXPRESSION'.`,
  }),
  violated: (what: string): Hazard => ({
    kind: 'may-fail',
    message: `Fails if existing rows violate ${what}.`,
    safer: 'Find and correct such rows first.',
  }),
  scans: (table: string, purpose: string, online: boolean): Hazard => ({
    kind: 'blocks',
    message: `Blocks writes to ${table} while it ${purpose}.`,
    safer: online ? ONLINE : QUIET_HOUR,
  }),
  rewrites: (table: string, column?: string): Hazard => ({
    kind: 'blocks',
    message: `Rewrites ${table}${column === undefined ? '' : ` for its column ${column}`}, which blocks traffic meanwhile.`,
    safer: column === undefined ? QUIET_HOUR : STAGED,
  }),
  updates: (path: string): Hazard => ({
    kind: 'blocks',
    message: `Updates ${path} in one statement, which locks those rows until it commits.`,
    safer: `Fill ${path} in batches beforehand.`,
  }),
  widens: (how: string): Hazard => ({
    kind: 'widens-access',
    message: `${how}.`,
    safer: 'Have whoever answers for that data review the step.',
  }),
  revokes: (roles: string, what: string): Hazard => ({
    kind: 'breaks-code',
    message: `Running code that connects as ${roles} loses ${what}.`,
    safer: 'First deploy code that does not need that, or declare it. `orm-cli db:pull` declares what a database has.',
  }),
} as const;
