/** The ingot's way with a flag: true or absent. */
export function flag(condition: boolean | undefined): true | undefined {
  return condition === true ? true : undefined;
}

/** The ingot's way with a value that has a default: absent where it has it. */
export function unless<Value>(value: Value | undefined, usual: Value | undefined): Value | undefined {
  return value === usual ? undefined : value;
}

/** Equal for queries that a server wrote, and that list the same columns in any order. */
export function inAnyOrder(query: string): string {
  return query
    .split(/,\s*|\bselect\s+|\s+from\s/i)
    .sort()
    .join();
}
