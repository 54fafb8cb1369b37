import type { TypeSystem } from '../../dialects/shared/schema/type-system';
import type { LoadedSchema } from '../../entities/load-schema';
import type { Column } from '../../ingot/column';
import type { Ingot } from '../../ingot/ingot';
import { memberKey, type ObjectKey } from '../../ingot/object-keys';
import { pairSchemas, type PairingOptions } from '../../plan/pairing/pair-schemas';
import type { Answers, Questioner } from '../../plan/questioner';
import { entryOf } from '../../support/collections';
import { withStanding } from './standing';
import { answerDefaults, columnsOf, missingDefaults } from './unstated-defaults';

interface Setting extends PairingOptions {
  readonly types: TypeSystem;
  readonly stateOnly?: boolean;
  readonly adopted?: Ingot;
}

/** With the answers that are left for the planner, and a questioner that asks it nothing a second time. */
interface SchemaToBuild {
  readonly schema: LoadedSchema;
  readonly answers: Answers;
  readonly questioner?: Questioner;
}

/** The entities' schema with what stands in it, and with an answer for each default that they leave unstated. */
export async function schemaToBuild(loaded: LoadedSchema, stored: Ingot, setting: Setting): Promise<SchemaToBuild> {
  const { default: defaults, ...answers } = setting.answers ?? {};
  const known = [stored, setting.earlier?.after, setting.adopted].flatMap((each) => each ?? []);
  const standing = known.reduce<LoadedSchema>(withStanding, loaded);
  if (standing.readings.unstatedDefaults.size === 0 && !defaults?.length)
    return { schema: standing, answers, questioner: setting.questioner };

  const questioner = setting.questioner && remembering(setting.questioner);
  const namesakes = new Map(known.flatMap((ingot) => [...columnsOf(ingot)]));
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
    return (question) => entryOf(given, JSON.stringify(question), () => ask(question));
  };
  return {
    missing: once((question) => questioner.missing(question)),
    conversion: once((question) => questioner.conversion(question)),
    backfill: questioner.backfill?.bind(questioner),
    default: questioner.default?.bind(questioner),
  };
}
