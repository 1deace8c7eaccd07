import { BUILT_IN_TYPES } from '../built-in-types.ts';

/** What a scalar must be, beyond its type. `demand` completes "It must …". */
export interface Constraint {
  test(text: string): boolean;
  demand: string;
}

/** What a JSON value must be: the part of JSON Schema that DATEX II uses. */
export interface Shape {
  type?: 'object' | 'array' | 'string' | 'number' | 'integer' | 'boolean';
  members: Map<string, Shape>;
  required: string[];
  /** It allows no further members. */
  isClosed: boolean;
  items?: Shape;
  minItems?: number;
  maxItems?: number;
  values?: Set<string>;
  constraints: Constraint[];
}

/** The classes that a message starts with. Many profiles have no container. */
export interface JsonSchema {
  payload: Shape | undefined;
  container: Shape | undefined;
}

export const newShape = (parts: Partial<Shape> = {}): Shape => ({
  members: new Map(),
  required: [],
  isClosed: false,
  constraints: [],
  ...parts,
});

const isDate = (text: string): boolean =>
  /^\d{4}-\d\d-\d\d$/.test(text) && Boolean(BUILT_IN_TYPES.get('date')?.test?.(text));
const TIME = /^(?:[01]\d|2[0-3]):[0-5]\d:(?:[0-5]\d|60)(?:\.\d+)?(?:z|[+-](?:[01]\d|2[0-3]):[0-5]\d)$/i;

/** As RFC 3339 has them, which unlike XML Schema demands an offset. Other formats are only notes. */
export const FORMATS = new Map<string, Constraint>(
  Object.entries<Constraint>({
    date: { test: isDate, demand: 'be a date such as 2026-03-14' },
    time: { test: (text) => TIME.test(text), demand: 'be a time with an offset, such as 08:00:00Z' },
    'date-time': {
      test: (text) => isDate(text.slice(0, 10)) && /t/i.test(text.charAt(10)) && TIME.test(text.slice(11)),
      demand: 'be a date and time with an offset, such as 2026-03-14T08:00:00+01:00',
    },
    duration: {
      test: (text) => /^P(?:\d+W|(?=.)(?:\d+Y)?(?:\d+M)?(?:\d+D)?(?:T(?=.)(?:\d+H)?(?:\d+M)?(?:\d+S)?)?)$/.test(text),
      demand: 'be a duration such as PT1H30M',
    },
  }),
);

function lengthOf(text: string): number {
  let length = 0;
  for (const _ of text) length++;
  return length;
}

/** By their keywords in JSON Schema. */
export const BOUNDS: Record<string, (bound: number) => Constraint> = {
  minimum: (bound) => ({ test: (text) => Number(text) >= bound, demand: `be ${bound} or more` }),
  maximum: (bound) => ({ test: (text) => Number(text) <= bound, demand: `be ${bound} or less` }),
  exclusiveMinimum: (bound) => ({ test: (text) => Number(text) > bound, demand: `be more than ${bound}` }),
  exclusiveMaximum: (bound) => ({ test: (text) => Number(text) < bound, demand: `be less than ${bound}` }),
  minLength: (bound) => ({ test: (text) => lengthOf(text) >= bound, demand: `have at least ${bound} characters` }),
  maxLength: (bound) => ({
    test: (text) => text.length <= bound || lengthOf(text) <= bound,
    demand: `have at most ${bound} characters`,
  }),
};

/** Enough to find a match that need not reach the end, and little enough for any pattern's stack and time. */
const SEARCHED_CHARACTERS = 2000;
/** A number as the official pattern for coordinates has it takes cubic time. The second form matches the same. */
const NUMBER = ['[0-9]*\\.?[0-9]+', '(?:[0-9]+(?:\\.[0-9]+)?|\\.[0-9]+)'] as const;

/** Unlike in XML Schema, a pattern may match any part of a text. Throws where it is no regular expression. */
export function matching(pattern: string, demand: string = `match the pattern ${pattern}`): Constraint {
  const expression = new RegExp(pattern.replaceAll(...NUMBER));
  const isAnchored = pattern.startsWith('^');
  return { test: (text) => expression.test(isAnchored ? text : text.slice(0, SEARCHED_CHARACTERS)), demand };
}
