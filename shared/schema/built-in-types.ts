import { daysInMonth } from '../base/time.ts';
import { PLAIN_NAME } from '../document/names.ts';

/** One of XML Schema's own simple types. */
export interface BuiltInType {
  base?: string;
  /** Which facets apply to it, besides a pattern. */
  family: 'text' | 'decimal' | 'float' | 'other';
  /** What is done to white space before a value is judged. Default: it is collapsed. */
  space?: 'preserve' | 'replace';
  /** Missing where any text will do. */
  test?(value: string): boolean;
  /** What a value must look like, in words. */
  form: string;
}

const matching =
  (pattern: RegExp): BuiltInType['test'] =>
  (value) =>
    pattern.test(value);

const DATE = String.raw`-?(?!0000)(?:[1-9]\d{4,8}|\d{4})-(?:0[1-9]|1[0-2])-(?:0[1-9]|[12]\d|3[01])`;
/** XSD lets a validator limit the digits of a second. Like Xerces, we refuse those that a double rounds up to 60. */
const TIME = String.raw`(?:(?:[01]\d|2[0-3]):[0-5]\d:(?!59\.9{15})[0-5]\d(?:\.\d+)?|24:00:00(?:\.0+)?)`;
const ZONE = String.raw`(?:Z|[+-](?:(?:0\d|1[0-3]):[0-5]\d|14:00))?`;
const DECIMAL = String.raw`[+-]?(?:\d+(?:\.\d*)?|\.\d+)`;
const INTEGER = /^[+-]?\d+$/;

/** Of a text that starts with a date in the right form. */
function isRealDay(value: string): boolean {
  const dash = value.indexOf('-', 4);
  const day = (value.charCodeAt(dash + 4) - 0x30) * 10 + value.charCodeAt(dash + 5) - 0x30;
  if (day <= 28) return true;
  const [year, month] = [Number(value.slice(0, dash)), Number(value.slice(dash + 1, dash + 3))];
  return day <= daysInMonth(year, month);
}

function dated(source: string, form: string): BuiltInType {
  const pattern = new RegExp(`^${source}$`);
  return { family: 'other', form, test: (value) => pattern.test(value) && isRealDay(value) };
}

function whole(base: string, least?: bigint, most?: bigint): BuiltInType {
  const [low, high] = [Number(least ?? Number.NEGATIVE_INFINITY), Number(most ?? Number.POSITIVE_INFINITY)];
  const isWithin = (value: number | bigint): boolean =>
    typeof value === 'number' ? value >= low && value <= high : value >= (least ?? value) && value <= (most ?? value);
  const bounds = least !== undefined && most !== undefined ? ` from ${least} to ${most}` : undefined;
  const bound = least === undefined ? most !== undefined && `, ${most} or less` : `, ${least} or more`;
  return {
    base,
    family: 'decimal',
    form: `a whole number${bounds ?? (bound || '')}`,
    test: (value) => INTEGER.test(value) && isWithin(value.length < 16 ? Number(value) : BigInt(value)),
  };
}

const signed = (base: string, bits: bigint): BuiltInType => whole(base, -(2n ** (bits - 1n)), 2n ** (bits - 1n) - 1n);
const unsigned = (base: string, bits: bigint): BuiltInType => whole(base, 0n, 2n ** bits - 1n);

/** Characters that an address cannot hold count as escaped, so only its structure can be wrong. */
function isUri(value: string): boolean {
  const scheme = /^([^/?#:]*):/.exec(value)?.[1];
  if (scheme !== undefined && !/^[A-Za-z][A-Za-z\d+.-]*$/.test(scheme)) return false;
  return (
    !/%(?![\dA-Fa-f]{2})|#.*#/.test(value) &&
    !/^[^?#]*[[\]]/.test(value.replace(/^([^/?#]*\/\/[^/?#[]*)\[[\w:.]+]/, '$1'))
  );
}

function isBase64(value: string): boolean {
  const packed = value.replaceAll(' ', '');
  const body = packed.replace(/(?:[AEIMQUYcgkosw048]=|[AQgw]==)$/, '');
  return packed.length % 4 === 0 && !/[^A-Za-z\d+/]/.test(body);
}

const NUMBER_FORM = 'a number with a decimal point, such as 52.1';
const FLOAT: BuiltInType = {
  family: 'float',
  form: NUMBER_FORM,
  test: matching(new RegExp(`^(?:${DECIMAL}(?:[eE][+-]?\\d+)?|-?INF|NaN)$`)),
};
const NAME = { family: 'text', form: 'a name that starts with a letter and has no space or colon' } as const;

export const BUILT_IN_TYPES = new Map<string, BuiltInType>(
  Object.entries<BuiltInType>({
    anySimpleType: { family: 'text', space: 'preserve', form: 'text' },
    string: { family: 'text', space: 'preserve', form: 'text' },
    normalizedString: { base: 'string', family: 'text', space: 'replace', form: 'text' },
    token: { base: 'normalizedString', family: 'text', form: 'text' },
    language: {
      base: 'token',
      family: 'text',
      form: 'a language code such as en or en-GB',
      test: matching(/^[a-zA-Z]{1,8}(?:-[a-zA-Z\d]{1,8})*$/),
    },
    NCName: { ...NAME, base: 'token', test: matching(PLAIN_NAME) },
    ID: { ...NAME, base: 'NCName', test: matching(PLAIN_NAME) },
    anyURI: { family: 'text', form: 'an address, with % only before two hexadecimal digits', test: isUri },
    base64Binary: { family: 'other', form: 'Base64', test: isBase64 },
    boolean: { family: 'other', form: 'true or false', test: matching(/^(?:true|false|1|0)$/) },
    float: FLOAT,
    double: FLOAT,
    decimal: { family: 'decimal', form: NUMBER_FORM, test: matching(new RegExp(`^${DECIMAL}$`)) },
    integer: whole('decimal'),
    nonNegativeInteger: whole('integer', 0n),
    positiveInteger: whole('nonNegativeInteger', 1n),
    nonPositiveInteger: whole('integer', undefined, 0n),
    negativeInteger: whole('nonPositiveInteger', undefined, -1n),
    long: signed('integer', 64n),
    int: signed('long', 32n),
    short: signed('int', 16n),
    byte: signed('short', 8n),
    unsignedLong: unsigned('nonNegativeInteger', 64n),
    unsignedInt: unsigned('unsignedLong', 32n),
    unsignedShort: unsigned('unsignedInt', 16n),
    unsignedByte: unsigned('unsignedShort', 8n),
    dateTime: dated(`${DATE}T${TIME}${ZONE}`, 'a date and time such as 2026-03-14T08:00:00+01:00'),
    date: dated(DATE + ZONE, 'a date such as 2026-03-14'),
    time: { family: 'other', form: 'a time such as 08:00:00', test: matching(new RegExp(`^${TIME}${ZONE}$`)) },
    duration: {
      family: 'other',
      form: 'a duration such as PT1H30M',
      test: matching(/^-?P(?=.)(?:\d+Y)?(?:\d+M)?(?:\d+D)?(?:T(?=.)(?:\d+H)?(?:\d+M)?(?:\d+(?:\.\d+)?S)?)?$/),
    },
  }),
);

/** Built-in types that no schema of the subset declares anything with. An `xsi:type` in open content may name one. */
export const OTHER_BUILT_IN_TYPES = [
  ...['gYear', 'gYearMonth', 'gMonth', 'gMonthDay', 'gDay', 'hexBinary', 'QName', 'NOTATION', 'Name'],
  ...['NMTOKEN', 'NMTOKENS', 'IDREF', 'IDREFS', 'ENTITY', 'ENTITIES'],
];
