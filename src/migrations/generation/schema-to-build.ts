import type { TypeSystem } from '../../dialects/shared/schema/type-system';
import type { LoadedSchema } from '../../entities/load-schema';
import type { Column } from '../../ingot/column';
import type { Ingot } from '../../ingot/ingot';
import type { KnownDifferences } from '../../ingot/known-difference';
import { memberKey, type ObjectKey } from '../../ingot/object-keys';
import { pairSchemas, type PairingOptions } from '../../plan/pairing/pair-schemas';
import type { Answers, Questioner } from '../../plan/questioner';
import { entryOf } from '../../support/collections';
import { carryKnown } from './known/carry';
import { withStoredReadings, type Adopted } from './standing';
import { answerDefaults, columnsOf, missingDefaults } from './unstated-defaults';

interface Setting extends PairingOptions {
  readonly types: TypeSystem;
  readonly stateOnly?: boolean;
  /** Those whose lines are still there. */
  readonly known: KnownDifferences;
  readonly adopted?: Adopted;
}

/** With the answers that are left for the planner, and a questioner that asks it nothing a second time. */
interface SchemaToBuild {
  readonly schema: LoadedSchema & Partial<Adopted>;
  readonly answers: Answers;
  readonly questioner?: Questioner;
}

/** The entities' schema with what stands in it, and with an answer for each default that they leave unstated. */
export async function schemaToBuild(loaded: LoadedSchema, stored: Ingot, setting: Setting): Promise<SchemaToBuild> {
  const { default: defaults, ...answers } = setting.answers ?? {};
  if (setting.adopted) return { schema: { ...loaded, ...setting.adopted }, answers };
  const questioner = setting.questioner && remembering(setting.questioner);
  const versions = [stored, setting.earlier?.after].flatMap((each) => each ?? []);
  let standing: SchemaToBuild['schema'] = versions.reduce<LoadedSchema>(withStoredReadings, loaded);
  if (setting.known.size > 0) {
    const pairing = { ...setting, answers, questioner: setting.stateOnly ? undefined : questioner };
    const { ingot, known } = await carryKnown(standing.ingot, stored, setting.known, pairing);
    standing = { ...standing, ingot, known };
  }
  if (standing.readings.unstatedDefaults.size === 0 && !defaults?.length)
    return { schema: standing, answers, questioner };

  const namesakes = new Map(versions.flatMap((ingot) => [...columnsOf(ingot)]));
  let renamed: Map<ObjectKey, Column | undefined> | undefined;
  const predecessorOf = async (key: ObjectKey): Promise<Column | undefined> => {
    if (namesakes.has(key) || setting.stateOnly) return namesakes.get(key)?.definition;
    // A column that is about to get a default needs no backfill.
    const pairing = { ...setting, answers, questioner: questioner && { ...questioner, backfill: undefined } };
    renamed ??= await predecessors(stored, standing.ingot, pairing);
    return renamed.get(key);
  };
  const ingot = await answerDefaults(standing, { types: setting.types, answers: defaults, questioner, predecessorOf });
  const schema = { ...standing, ingot };
  const warnings = [...schema.warnings, ...missingDefaults(schema, stored)];
  return { schema: { ...schema, warnings }, answers, questioner };
}

async function predecessors(
  before: Ingot,
  after: Ingot,
  options: PairingOptions,
): Promise<Map<ObjectKey, Column | undefined>> {
  const { pairs } = await pairSchemas(before, after, options);
  return new Map(
    pairs.flatMap(({ to: table, columns }) =>
      columns.flatMap(({ from, to }) => (table && to ? [[memberKey('column', table, to.name), from] as const] : [])),
    ),
  );
}

function remembering(questioner: Questioner): Questioner {
  const once = <Question extends object, Answer>(
    ask: (question: Question) => Answer,
  ): ((question: Question) => Answer) => {
    const given = new Map<string, Answer>();
    return (question) => entryOf(given, JSON.stringify({ ...question, candidates: undefined }), () => ask(question));
  };
  return {
    missing: once((question) => questioner.missing(question)),
    conversion: once((question) => questioner.conversion(question)),
    backfill: questioner.backfill?.bind(questioner),
    default: questioner.default?.bind(questioner),
  };
}
