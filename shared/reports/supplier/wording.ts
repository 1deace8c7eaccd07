import { counted, listed, span } from '../../base/wording.ts';
import { VERDICTS } from '../../model/message.ts';
import { causeOf } from '../defects/identity.ts';
import type { Availability, Completeness, Defect, Example, Freshness, Outage, SupplierReport } from './model.ts';

export const shownTime = (iso: string): string => `${iso.replace('T', ' ').replace(/(?:\.\d+)?Z$/, '')} UTC`;

export function describePeriod(from: string, to: string): string {
  const [start, end] = [shownTime(from), shownTime(to)];
  if (start === end) return start;
  return `${start.replace(' UTC', '')} to ${start.slice(0, 10) === end.slice(0, 10) ? end.slice(11) : end}`;
}

const describeLength = ({ from, to }: Pick<Outage, 'from' | 'to'>): string =>
  span(1000 * Math.max(1, Math.floor(Date.parse(to) / 1000) - Math.floor(Date.parse(from) / 1000)));

/** Rounded down, so that only all is 100%. */
const percent = (share: number): string => `${Math.floor(share * 1000 + 1e-6) / 10}%`;

export const severityWord = ({ severity }: Pick<Defect, 'severity'>): string =>
  severity === 'info' ? 'note' : severity;

const isToMend = ({ accepted, baseline }: Defect): boolean => !accepted && baseline !== 'mended';

export const outageCount = ({ availability }: SupplierReport): number =>
  availability.reduce((sum, { outages }) => sum + outages, 0);

/** The last steps of a path, which are enough to know the place. */
export function shortPath(path: string): string {
  const steps = path.split('/').filter(Boolean);
  return steps.length > 3 ? `…/${steps.slice(-3).join('/')}` : steps.join('/');
}

export function headerLines({ request, response }: NonNullable<Example['headers']>): string[] {
  const lines = (mark: string, headers: Record<string, string>): string[] =>
    Object.entries(headers).map(([name, value]) => `${mark} ${name}: ${value}`);
  return [...lines('>', request), ...lines('<', response)];
}

export interface Conclusion {
  tone: 'error' | 'warning' | 'ok';
  headline: string;
  detail: string;
}

function describeValidity({ messages }: SupplierReport): string {
  const total = VERDICTS.reduce((sum, verdict) => sum + messages[verdict], 0);
  if (total === 0) return 'No DATEX II message came in this period.';
  const words = { valid: 'valid', invalid: 'invalid', unchecked: 'not validated', unreadable: 'unreadable' };
  const shown = VERDICTS.filter((verdict) => messages[verdict] > 0);
  const [only] = shown;
  const all = ['The message is', 'Both messages are'][total - 1] ?? `All ${counted(total, 'message')} are`;
  if (only && shown.length === 1) return `${all} ${words[only]}.`;
  const parts = shown.map((verdict) => `${messages[verdict].toLocaleString('en')} ${words[verdict]}`);
  return `Of ${counted(total, 'message')}: ${parts.join(', ')}.`;
}

export function conclusionOf(report: SupplierReport): Conclusion {
  const { defects, messages, baseline } = report;
  const open = defects.filter(isToMend);
  const count = (wanted: Defect['severity']): number => open.filter(({ severity }) => severity === wanted).length;
  const [errors, warnings, outages] = [count('error'), count('warning'), outageCount(report)];
  const faults = [errors && counted(errors, 'error'), warnings && counted(warnings, 'warning')].filter(Boolean);
  const accepted = defects.filter((defect) => defect.accepted).length;
  const isEmpty = VERDICTS.every((verdict) => messages[verdict] === 0);
  const nothing = isEmpty ? 'Nothing could be checked' : `No ${accepted ? 'open ' : ''}errors or warnings`;
  const standing = (wanted: Defect['baseline']): number => defects.filter((one) => one.baseline === wanted).length;
  const details = [
    describeValidity(report),
    accepted > 0 && `We accept ${counted(accepted, 'defect')} as ${accepted === 1 ? 'it is' : 'they are'}.`,
    baseline &&
      `Since the report${baseline.createdAt ? ` of ${shownTime(baseline.createdAt)}` : ' before'}: ${standing('new')} new, ${baseline.mended.length} mended, ${standing('still there')} still there.`,
  ];
  const milder = warnings > 0 || outages > 0 || isEmpty || messages.unchecked > 0 ? 'warning' : 'ok';
  return {
    tone: errors ? 'error' : milder,
    headline: `${faults.length ? `${listed(faults as string[], 'and')} to mend` : nothing}${outages ? `; ${counted(outages, 'outage')}` : ''}`,
    detail: details.filter(Boolean).join(' '),
  };
}

/** The open defects, with those that have one cause in several places together: one change may mend them all. */
export const tasksOf = (defects: Defect[]): [Defect, ...Defect[]][] =>
  [
    ...Map.groupBy(
      defects.filter(isToMend),
      ({ rule, severity, message }) => `${severity} ${rule} ${causeOf(message)}`,
    ).values(),
  ] as [Defect, ...Defect[]][];

export function describeReach({ count, records, messages, atLeast }: Defect): string {
  const parts = [records > 0 && counted(records, 'record'), counted(messages, 'message')].filter(Boolean).join(' in ');
  return `${atLeast ? 'at least ' : ''}${parts}${count > Math.max(messages, records) ? `, ${counted(count, 'case')}` : ''}`;
}

export function describePresence({ current }: Defect): string {
  if (current === null) return 'not seen since';
  return current ? 'still there' : 'gone from the latest message';
}

const ENDS = { recovered: '', ongoing: ', and not over', unknown: '; its end was not seen' };

export const describeDuration = (outage: Outage): string =>
  `${outage.end === 'recovered' ? '' : 'at least '}${describeLength(outage)}${ENDS[outage.end]}`;

function describeAvailability({ share, watchedMs, attempts, failures }: Availability): string {
  const failed = `${failures.toLocaleString('en')} of ${counted(attempts, 'attempt')} failed`;
  return share === null ? failed : `${percent(share)} of the ${span(watchedMs)} watched; ${failed}`;
}

const describeAge = (ms: number): string => (ms < 0 ? `${span(-ms)} ahead of our clock` : `${span(ms)} old`);

function describeFreshness({ meanAgeMs, greatestAgeMs, longestPauseMs }: Freshness): string {
  const [mean, greatest] = [describeAge(meanAgeMs), describeAge(greatestAgeMs)];
  const ages = mean === greatest ? mean : `${mean} on average, and ${greatest} at most`;
  const pause = longestPauseMs ? `; up to ${span(longestPauseMs)} passed without a new one` : '';
  return `On arrival, a publication was ${ages}${pause}`;
}

function describeCompleteness({ records, position, road, end, severity }: Completeness): string {
  const share = (count: number): string => percent(count / records);
  return `Of ${counted(records, 'record')}, ${share(position)} have a position, ${share(road)} a road, ${share(end)} an end and ${share(severity)} a severity`;
}

type Fact = [name: string, value: string];

const atAddress = ({ addresses }: SupplierReport, address: string): string =>
  addresses.length > 1 ? ` (${address})` : '';

/** A line for each of more addresses would push the defects off the first screen. */
const hasManyAddresses = ({ addresses }: SupplierReport): boolean => addresses.length > 3;

const addressFacts = ({ addresses }: SupplierReport): Fact[] => addresses.map((address) => ['Address', address]);

const availabilityFacts = (report: SupplierReport): Fact[] =>
  report.availability.map((one) => ['Availability', describeAvailability(one) + atAddress(report, one.address)]);

/** The facts that head every form of the report. */
export function factsOf(report: SupplierReport): Fact[] {
  const { addresses, from, to, timesOf, publications, schemas } = report;
  const first: Fact = ['Address', `${addresses[0]}, and ${addresses.length - 1} more below`];
  return [
    ...(hasManyAddresses(report) ? [first] : addressFacts(report)),
    [
      timesOf === 'receipt' ? 'Period' : 'Published',
      `${describePeriod(from, to)}${from === to ? '' : ` (${describeLength(report)})`}`,
    ],
    [
      'Schema',
      `${listed(schemas, 'and') || 'none'}${publications.length ? `, for ${listed(publications, 'and')}` : ''}`,
    ],
    ...(hasManyAddresses(report) ? [] : availabilityFacts(report)),
  ];
}

export function contentFactsOf(report: SupplierReport): Fact[] {
  const { freshness, completeness } = report;
  return [
    ...(hasManyAddresses(report) ? [...addressFacts(report), ...availabilityFacts(report)] : []),
    ...freshness.map((one): Fact => ['Freshness', describeFreshness(one) + atAddress(report, one.address)]),
    ...(completeness ? [['Completeness', describeCompleteness(completeness)] as Fact] : []),
  ];
}
