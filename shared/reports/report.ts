import type { Time } from '../base/time.ts';
import { counted } from '../base/wording.ts';
import type { Finding, FindingSeverity, RuleCount } from '../model/finding.ts';
import type { Assessment, AssessmentWithFindings, Message } from '../model/message.ts';
import { carriesRecords } from '../publications/registry.ts';
import { countBySeverity } from './finding-groups.ts';
import type { SupplierReport } from './supplier/model.ts';

export const REPORT_FORMATS = ['text', 'json', 'junit', 'html'] as const;
export type ReportFormat = (typeof REPORT_FORMATS)[number];

export interface ReportedMessage extends AssessmentWithFindings, Pick<Message, 'size' | 'sha256'> {
  /** What a report by defect calls it. */
  id?: string;
  /** The file name or address. */
  source: string;
  /** From the Content-Type header, for decoding excerpts as ingest did. */
  charset?: string;
  /** Why the archive cannot give its bytes, so that the report has neither excerpts nor a copy of it. */
  lost?: string;
}

export interface Report {
  messages: ReportedMessage[];
  createdAt: Time;
  /** The mildest severity that fails a JUnit test case. Default: error. */
  failOn?: FindingSeverity;
  /** The same messages summed up. With a baseline, only its new defects fail. */
  byDefect?: { report: SupplierReport; replacesHtml: boolean };
}

/** Such as "2 errors, 1 warning". */
export function describeCounts(ruleCounts: RuleCount[]): string {
  const { error, warning, info } = countBySeverity(ruleCounts);
  const parts = [
    error && counted(error, 'error'),
    warning && counted(warning, 'warning'),
    info && counted(info, 'note'),
  ];
  return parts.filter(Boolean).join(', ') || 'no findings';
}

/** Such as "DATEX II 2, SituationPublication, 1 situation, 3 records". */
export function describeContent(message: ReportedMessage): string {
  const { version, envelope, publication, situations, records, verdict } = message;
  if (verdict === 'unreadable') return version ? `DATEX II ${version}` : 'not read as DATEX II';
  const parts = [`DATEX II ${version}${envelope ? ` in ${envelope}` : ''}`, publication ?? 'no publication'];
  if (carriesRecords(publication)) parts.push(counted(situations, 'situation'), counted(records, 'record'));
  return parts.join(', ');
}

export function describeVerdict({ verdict, schema }: ReportedMessage): string {
  return schema && (verdict === 'valid' || verdict === 'invalid') ? `${verdict} against schema ${schema}` : verdict;
}

const VALIDATORS = { 'built-in': 'the built-in validator', libxml2: 'libxml2' };

/** Undefined where none judged, and for a message stored before this was noted. */
export const describeValidator = ({ validator }: Assessment): string | undefined =>
  validator ? VALIDATORS[validator] : undefined;

/** Such as "3 messages (2 valid, 1 invalid)". */
export function describeTotal(messages: ReportedMessage[]): string {
  const tally = [...Map.groupBy(messages, ({ verdict }) => verdict)].map(
    ([verdict, { length }]) => `${length} ${verdict}`,
  );
  return `${counted(messages.length, 'message')}${tally.length ? ` (${tally.join(', ')})` : ''}`;
}

/** Why a message is unreadable, where the rule that would say so is switched off. */
export function unlistedCause({ cause, findings }: ReportedMessage): string | undefined {
  return cause && !findings.some(({ message }) => cause.startsWith(message)) ? cause : undefined;
}

export function describeOwner({ recordId, situationId }: Finding): string | undefined {
  if (recordId) return `record ${recordId}`;
  return situationId ? `situation ${situationId}` : undefined;
}
