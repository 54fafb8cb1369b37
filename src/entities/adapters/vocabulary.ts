import type { Config } from '../../config/config';
import type { Dialect } from '../../dialects/dialect';
import type { Namespace } from '../../loader/run/namespace';
import { annotationsOf, annotator, lineageOf, type Annotation, type Decorator, type EntityClass } from '../annotations';
import type { SchemaDraft } from '../draft';
import type { Report } from '../report';
import type { RanEntities } from '../run-entities';

export interface DraftContext extends Pick<Config, 'dialect' | 'foreignKeys'> {
  readonly report: Report;
}

/** The files that were run. */
export interface Sources extends Pick<RanEntities, 'fileOf' | 'loader'> {
  readonly root: string;
}

/** Stands in for another library while its entities load, and then reads what its decorators recorded. */
export interface Adapter {
  /** What the package exports, under any path. Any other name is an inert placeholder. */
  readonly exports: Namespace;
  /** Gets every decorated class, and passes over those of other vocabularies. */
  draft(classes: readonly EntityClass[], context: DraftContext, sources: Sources): SchemaDraft | Promise<SchemaDraft>;
  /** For a library whose decorators are translated to ours: adds what it builds and ours do not. */
  complete?(own: SchemaDraft, context: DraftContext): SchemaDraft;
}

/** Decorators of these names that only record their use. */
export function recorders<Name extends string>(
  vocabulary: string,
  ...names: Name[]
): Record<Name, (...args: unknown[]) => Decorator> {
  const entries = names.map((name) => [name, (...args: unknown[]) => annotator(vocabulary, name, args)]);
  return Object.fromEntries(entries) as Record<Name, (...args: unknown[]) => Decorator>;
}

/** Picks what another library does on an engine. Which of them it tells apart is that library's fact, not ours. */
export function perEngine<Value>(dialect: Dialect, postgres: Value, mysql: Value): Value {
  return dialect.family === 'mysql' ? mysql : postgres;
}

/** The class's own annotation by one of these decorators. */
export function classAnnotation(
  entity: EntityClass,
  vocabulary: string,
  ...decorators: string[]
): Annotation | undefined {
  return annotationsOf(entity).find(
    (each) => each.vocabulary === vocabulary && each.property === undefined && decorators.includes(each.decorator),
  );
}

/** The annotations of each property, from the top down. A base class's come first, and a subclass's replace them. */
export function propertiesOf(entity: EntityClass, vocabulary: string): Map<string, Annotation[]> {
  const properties = new Map<string, Annotation[]>();
  for (const each of lineageOf(entity)) {
    for (const annotation of annotationsOf(each)) {
      if (annotation.vocabulary !== vocabulary || annotation.property === undefined) continue;
      const known = properties.get(annotation.property);
      if (known?.[0]?.owner === annotation.owner) known.unshift(annotation);
      else properties.set(annotation.property, [annotation]);
    }
  }
  return properties;
}

/** Warns of each class that has this vocabulary's decorators, but is neither a table nor the base of another class. */
export function reportTableless(
  classes: readonly EntityClass[],
  vocabulary: string,
  decorator: string,
  report: Report,
): void {
  const bases = new Set(classes.flatMap((entity) => lineageOf(entity).slice(0, -1)));
  for (const entity of classes) {
    const isDecorated = annotationsOf(entity).some((each) => each.vocabulary === vocabulary);
    if (!isDecorated || bases.has(entity) || classAnnotation(entity, vocabulary, decorator)) continue;
    report.warn(
      { owner: entity },
      `class ${entity.name} has no @${decorator} and no entity extends it, so it is left out.`,
    );
  }
}

/** `userID` is `user_id`, and `HTTPServer` is `http_server`. */
export function snakeCase(name: string): string {
  return name.replace(/(?<=[\p{Ll}\d])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll})/gu, '_').toLowerCase();
}
