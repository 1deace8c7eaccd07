import { counted } from '../base/wording.ts';
import type { BuiltInType } from './built-in-types.ts';

/** A restriction of a simple type, on a value that its built-in type allows. */
export interface Facet {
  test(value: string): boolean;
  /** What a value must be, to follow "It must". */
  demand(value: string): string;
}

/** A column, and a schema's length, counts a surrogate pair once. */
const lengthOf = (value: string): number => value.length - (value.match(/[\uD800-\uDBFF]/g)?.length ?? 0);

function digitsOf(value: string): { whole: string; fraction: string } {
  const [whole = '', fraction = ''] = value.replace(/^[+-]?0*/, '').split('.');
  let end = fraction.length;
  while (fraction[end - 1] === '0') end--;
  return { whole, fraction: fraction.slice(0, end) };
}

/** Below, at or above zero. For two numbers that are the same double. */
function compareDecimals(a: string, b: string): number {
  const [first, second] = [digitsOf(a), digitsOf(b)];
  const places = Math.max(first.fraction.length, second.fraction.length);
  const size = ({ whole, fraction }: typeof first): bigint => BigInt(whole + fraction.padEnd(places, '0'));
  return Number(size(first) - size(second)) * (a.startsWith('-') ? -1 : 1);
}

const floatOf = (value: string): number => Number(value.replace('INF', 'Infinity'));

const BOUNDS: Record<string, [words: string, holds: (order: number) => boolean]> = {
  minInclusive: ['at least', (order) => order >= 0],
  maxInclusive: ['at most', (order) => order <= 0],
  minExclusive: ['more than', (order) => order > 0],
  maxExclusive: ['less than', (order) => order < 0],
};

const ESCAPES: Record<string, string> = { d: '\\p{Nd}', s: ' \\t\\n\\r' };

/** A schema's pattern as JavaScript's, unless it uses what the two read differently. */
function translated(pattern: string): string | undefined {
  if (/\\[^ds\\.?*+(){}|[\]^nrt-]|-\[|\(\?/.test(pattern.replaceAll('\\\\', 'x'))) return undefined;
  let isInClass = false;
  return pattern.replace(/\\.|[[\].^$]/g, (token) => {
    if (token === '[' || token === ']') isInClass = token === '[';
    const members = token[0] === '\\' && ESCAPES[token[1] as string];
    if (members) return isInClass ? members : `[${members}]`;
    if (isInClass) return token;
    if (token === '.') return '[^\\n\\r]';
    return /^(\\-|[$^])$/.test(token) ? `[\\${token.at(-1)}]` : token;
  });
}

/** Patterns of one restriction are alternatives. */
function patternFacet(patterns: string[]): Facet | undefined {
  const sources = patterns.map(translated);
  if (sources.includes(undefined)) return undefined;
  try {
    const expression = new RegExp(`^(?:${sources.join('|')})$`, 'u');
    return { test: (value) => expression.test(value), demand: () => `match the pattern ${patterns.join(' or ')}` };
  } catch {
    return undefined;
  }
}

function lengthFacet(name: string, limit: number): Facet | undefined {
  const demand = (words: string) => (value: string) =>
    `have ${words}${counted(limit, 'character')}, but has ${lengthOf(value).toLocaleString('en')}`;
  if (name === 'length') return { test: (value) => lengthOf(value) === limit, demand: demand('') };
  if (name === 'minLength') return { test: (value) => lengthOf(value) >= limit, demand: demand('at least ') };
  if (name !== 'maxLength') return undefined;
  return { test: (value) => value.length <= limit || lengthOf(value) <= limit, demand: demand('at most ') };
}

function digitsFacet(name: string, limit: number): Facet | undefined {
  if (name === 'fractionDigits') {
    return {
      test: (value) => digitsOf(value).fraction.length <= limit,
      demand: () => `have at most ${counted(limit, 'decimal')}`,
    };
  }
  if (name !== 'totalDigits') return undefined;
  const count = ({ whole, fraction }: ReturnType<typeof digitsOf>): number => whole.length + fraction.length;
  return { test: (value) => count(digitsOf(value)) <= limit, demand: () => `have at most ${counted(limit, 'digit')}` };
}

/** Undefined for a facet that this validator does not judge on that type. */
export function facetOf(
  name: string,
  values: string[],
  builtIn: string,
  { family, test }: BuiltInType,
): Facet | undefined {
  if (name === 'pattern') return patternFacet(values);
  const limit = values[0]?.trim() ?? '';
  const bound = BOUNDS[name];
  if (!bound) {
    if (!/^\d+$/.test(limit)) return undefined;
    if (family === 'text') return lengthFacet(name, Number(limit));
    return family === 'decimal' ? digitsFacet(name, Number(limit)) : undefined;
  }
  if ((family !== 'decimal' && family !== 'float') || !test?.(limit)) return undefined;
  const round = builtIn === 'float' ? Math.fround : Number;
  function compareFloats(a: string, b: string): number {
    const [first, second] = [round(floatOf(a)), round(floatOf(b))];
    return first === second ? 0 : first - second;
  }
  const rough = Number(limit);
  const compare = (value: string): number =>
    family === 'float' ? compareFloats(value, limit) : Number(value) - rough || compareDecimals(value, limit);
  return { test: (value) => bound[1](compare(value)), demand: () => `be ${bound[0]} ${limit}` };
}
