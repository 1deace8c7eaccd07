/** A property key is the engine's one copy of that text. It compares by address, and holds no document in memory. */
export const interned = (text: string): string => Object.keys({ __proto__: null, [text]: true })[0] as string;

const MOST_REMEMBERED = 10_000;
const LONGEST_REMEMBERED = 200;

/** For a function of a name. A feed has few different names, and one that has many must not fill the memory. */
export function remembering<Result extends NonNullable<unknown>>(
  of: (name: string) => Result,
): (name: string) => Result {
  const known = new Map<string, Result>();
  function learn(name: string): Result {
    const result = of(name);
    if (known.size >= MOST_REMEMBERED) known.clear();
    if (name.length <= LONGEST_REMEMBERED) known.set(interned(name), result);
    return result;
  }
  return (name) => known.get(name) ?? learn(name);
}
