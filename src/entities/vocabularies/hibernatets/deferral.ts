const MAPPING_TARGET = /(@(?:\w+\.)?mapping(?:<[^()]*>)?\(\s*[\w.]+\s*,\s*)([\p{L}_$][\p{L}\d_$.]*)(?=\s*[,)])/gu;

/** The second argument of `@mapping`, where it was a class's name. */
export interface DeferredTarget {
  readonly deferred: () => unknown;
}

/** `@mapping(type, Pet)` may name a class that is declared further down, so the name is read only later. */
export function deferMappingTargets(source: string): string {
  return source.includes('hibernatets') ? source.replace(MAPPING_TARGET, '$1{ deferred: () => $2 }') : source;
}
