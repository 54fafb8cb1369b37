import { withDotEnv } from '../../support/environment';
import { MigrationError, UsageError } from '../../support/errors';
import { standIn } from '../files/stand-in';
import type { CodeStep, Direction, ListedSteps } from '../files/step';
import type { MigrationDatabase } from '../migration';
import type { IdentifiedFile, TypeOrmClass } from './classes';
import { connect, type Connected } from './connect';
import { namesOurs } from './find-files';
import { withQueryRunner } from './query-runner';

/** One step in each direction, which also keeps TypeORM's history true. */
export function typeOrmSteps(migration: IdentifiedFile): ListedSteps {
  const { id, file, typeorm } = migration;
  const settings = typeorm.classes.map(({ instance }) => instance.transaction ?? true);
  if (settings.some((each) => typeof each !== 'boolean'))
    throw new UsageError(`cannot list the steps of ${id}: \`transaction\` must be true or false.`, {
      location: { file },
    });
  const transaction = settings.every(Boolean);
  const step = (direction: Direction): CodeStep => {
    let connected: Connected;
    return {
      kind: 'opaque',
      label: direction,
      async prepare(run) {
        connected = await connect(run, typeorm.application, namesOurs(typeorm.application.config, [migration]));
      },
      async run(db) {
        const { classes } = typeorm;
        for (const each of direction === 'up' ? classes : classes.toReversed())
          await runClass(connected, db, each, { direction, transaction, isAlone: classes.length === 1 });
      },
    };
  };
  return { transaction, up: [step('up')], down: [step('down')] };
}

interface Manner {
  readonly direction: Direction;
  readonly transaction: boolean;
  /** Of several classes in one file, TypeORM may have run some. */
  readonly isAlone: boolean;
}

async function runClass(
  connected: Connected,
  db: MigrationDatabase,
  each: TypeOrmClass,
  manner: Manner,
): Promise<void> {
  const { run, live, history } = connected;
  const { direction, transaction, isAlone } = manner;
  const { instance } = each;
  if (typeof instance[direction] !== 'function') throw new MigrationError(`it has no \`${direction}\` method.`);
  const isRecorded = history !== undefined && (await db.query(history.lookup(each))).length > 0;
  if (direction === 'up' && isRecorded && !isAlone) return;

  // Which it is can only be known once the data source has run, and by then the step's transaction has begun.
  const optsOut = instance.transaction === undefined && live?.source.options.migrationsTransactionMode === 'none';
  const leaves = transaction && optsOut;
  if (leaves) await db.query('COMMIT');
  const work = (runner: unknown): unknown => instance[direction]?.(runner);
  await withDotEnv(run.config, async () =>
    live ? withQueryRunner(run, live, db, transaction && !leaves, work) : work(standIn(db)),
  );
  if (leaves) await db.query(run.runtime.begin);

  if (history && direction === 'down') await db.query(history.deletion(each));
  else if (history && !isRecorded) await db.query(history.insertion(each));
}
