import { describeObject, type ObjectKind, type ObjectOf } from '../../../ingot/objects';
import type { ChangeOf, PlainObject } from '../../../plan/change';
import { statement, type PlannedStep } from './planned-step';
import { RenderContext } from './render-context';
import type { Ddl } from './renderer';

type Verb = 'create' | 'drop' | 'replace' | 'rename';

/** A change of an object of these kinds. */
export type ChangeTo<Kind extends ObjectKind, Which extends Verb> = ChangeOf<Which> & {
  readonly object: ObjectOf<Kind>;
  readonly from?: ObjectOf<Kind>;
};

/** An engine's SQL for one kind. The planner asks to replace or rename only where the kind and the capabilities allow. */
export interface ObjectDdl<Kind extends ObjectKind> {
  create(change: ChangeTo<Kind, 'create'>, context: RenderContext): PlannedStep[];
  drop(change: ChangeTo<Kind, 'drop'>, context: RenderContext): PlannedStep[];
  replace?(change: ChangeTo<Kind, 'replace'>, context: RenderContext): PlannedStep[];
  rename?(change: ChangeTo<Kind, 'rename'>, context: RenderContext): PlannedStep[];
}

/** Tables and columns come and go by changes of their own. */
export type DdlOf<Kind extends ObjectKind> = Kind extends PlainObject['kind']
  ? Readonly<ObjectDdl<Kind>>
  : Required<Pick<ObjectDdl<Kind>, 'rename'>>;

/** Hands a change to whatever serves its object's kind. `null` is a kind that the engine lacks. */
export function objectSteps(
  objects: { readonly [Kind in ObjectKind]: DdlOf<Kind> | null },
  change: ChangeOf<Verb>,
  context: RenderContext,
): PlannedStep[] {
  const ddl = objects[change.object.kind] as Partial<Record<Verb, Ddl['stepsOf']>> | null;
  const steps = ddl?.[change.kind]?.(change, context);
  if (steps === undefined) throw beyondCapabilities(`${change.kind} ${describeObject(change.object)}`, context);
  return steps;
}

export function beyondCapabilities(what: string, { dialect }: RenderContext): Error {
  return new Error(`the planner asked ${dialect.name} for what its capabilities exclude: ${what}`);
}

/** Their statements are the user's own, on any engine. */
export const SQL_OBJECTS: ObjectDdl<'sql'> = {
  create: ({ object }) => object.definition.up.map((sql) => statement(sql)),
  drop: (change, context) =>
    change.object.definition.down.map((sql, position) =>
      statement(sql, ...(position === 0 ? context.lossOfObject(change) : [])),
    ),
  replace: () => [],
};
