import type { Finding } from '../../model/finding.ts';

/** Where such a fault strikes is chance, so its place tells no two defects apart. */
const PLACELESS_RULES = new Set(['xml', 'json', 'limit', 'encoding']);

/** A quoted value, which may quote something itself. */
export const QUOTED = /"(?:[^"]|(?<=\s)"[\p{L}\d][^"]*")*"/gu;
const ILLEGAL_VALUE = /^".*"(?= is not a legal value)/s;
/** JSON's names stand in quotes as values do. */
const MISSING_MEMBERS = /(?<=required members? )(?:"\w+"(?:, | and )?)+/;
const AMOUNT = /(?<![\w<])[-−+]?\d[\w.,:+/%-]*(?<![.,])(?: (?:[a-z]+?)s?\b)?|(?<=category )\w\b/g;

const withoutIndexes = (path: string): string => path.replace(/\[\d+\]/g, '');

/** A grouped finding's message without what it says of the other cases. */
export const withoutCases = (message: string): string =>
  message.replace(/ This is the first of [\d,]+ such cases[^.]*\.$/, '');

/** What a message says is wrong, without its values and without the advice, which depends on them. */
export function causeOf(message: string): string {
  const blank = message
    .replace(ILLEGAL_VALUE, '""')
    .replace(MISSING_MEMBERS, (names) => names.replaceAll('"', ''))
    .replace(QUOTED, '""');
  const [first = '', second = ''] = blank.split(/(?<=[.?]) (?=[A-Z])/);
  if (first.includes('cut off')) return 'cut off';
  const demand = second.startsWith('It must') ? second.replace(/, but .*/, '') : '';
  return `${first}${demand}`.replace(AMOUNT, '#');
}

export const placeOf = ({ rule, path }: Pick<Finding, 'rule' | 'path'>): string =>
  PLACELESS_RULES.has(rule) ? '/' : withoutIndexes(path);

/** Equal for the findings of one defect, whether its message came bare or in SOAP. */
export const defectKey = (rule: string, place: string, cause: string): string =>
  `${rule} ${place.replace(/^\/Envelope\/Body(?=\/)/, '')} ${cause}`;
