import type { Time } from '../../base/time.ts';
import { utc } from '../../base/wording.ts';
import { digestOf } from '../../datex/digest.ts';
import { FINDING_SEVERITIES, type FindingSeverity } from '../../model/finding.ts';
import { ruleById } from '../../rules/registry.ts';
import { type Defect, type Example, type SeenMessage, sourceOf } from '../supplier/model.ts';
import { forSupplier, OWN_GAPS, remedyForSupplier } from './for-supplier.ts';
import { addExample, type MessageDefect, MOST_EXAMPLES, overflowOf } from './message-defects.ts';

const MOST_DEFECTS = 2000;
const MOST_RECORD_IDS = 500_000;

export const defectId = (key: string): string => digestOf(key);

export const isGraver = (a: FindingSeverity, b: FindingSeverity): boolean =>
  FINDING_SEVERITIES.indexOf(a) < FINDING_SEVERITIES.indexOf(b);

interface Tally extends Pick<Defect, 'rule' | 'severity' | 'path' | 'count' | 'messages' | 'atLeast' | 'examples'> {
  first: Time;
  last: Time;
  lastCounted?: string;
  recordIds: Set<string>;
  mostRecords: number;
  /** For each series of messages that has shown it. */
  current: Map<string, boolean | null>;
}

/** What has come later in one series of messages. */
interface Later {
  whole: boolean;
  validated: boolean;
}

function isWhole({ mode, layers, arrival, outcome, verdict }: SeenMessage): boolean {
  if (verdict === 'unreadable' || arrival.page || outcome === 'held' || outcome === 'outdated') return false;
  return mode === 'snapshot' || Boolean(layers?.some(({ effect }) => effect === 'snapshot'));
}

function isCurrent(rule: string, later: Later | undefined): boolean | null {
  if (!later) return true;
  // These show only now and then, so that the next delivery lacks them proves nothing.
  if (ruleById(rule)?.group === 'delivery' || rule === 'conditional-ignored') return null;
  return (rule === 'schema' ? later.validated : later.whole) ? false : null;
}

function defectOf(key: string, tally: Tally): Defect {
  const { rule, severity, path, count, messages, atLeast, examples } = tally;
  const described = ruleById(rule);
  const states = [...tally.current.values()];
  return {
    id: defectId(key),
    rule,
    severity,
    message: examples[0]?.message ?? '',
    path,
    count,
    records: Math.max(tally.recordIds.size, tally.mostRecords),
    messages,
    atLeast,
    firstSeen: utc(tally.first),
    lastSeen: utc(tally.last),
    current: states.includes(true) || (states.includes(null) ? null : false),
    why: described?.why ?? '',
    remedy: described ? remedyForSupplier(described) : '',
    standard: described?.source ?? null,
    examples,
  };
}

/** Sums up the defects of messages, which must come newest first, in memory that does not grow with their number. */
export class PeriodDefects {
  readonly #tallies = new Map<string, Tally>();
  readonly #later = new Map<string, Later>();
  #recordIds = 0;

  addMessage(message: SeenMessage, at: Time, defects: MessageDefect[]): void {
    const address = message.arrival.address ?? '';
    const series = message.verdict === 'unreadable' ? address : `${address}\0${message.publication}`;
    for (const defect of defects.filter(({ rule }) => !OWN_GAPS.has(rule))) {
      // A probe follows the last poll, whichever message its findings stand with.
      this.#add(message, at, ruleById(defect.rule)?.group === 'wire' ? '\0\0probe' : series, defect);
    }
    const { whole = false, validated = false } = this.#later.get(series) ?? {};
    this.#later.set(address, { whole: false, validated: false });
    this.#later.set(series, {
      whole: whole || isWhole(message),
      validated: validated || (isWhole(message) && message.verdict !== 'unchecked'),
    });
  }

  /** How a message was served. */
  addAnswer(message: SeenMessage, defects: MessageDefect[], headers: Example['headers']): void {
    const series = `${message.arrival.address ?? ''}\0\0`;
    for (const defect of defects) this.#add(message, message.receivedAt, series, defect, headers);
    this.#later.set(series, { whole: true, validated: false });
  }

  #add(message: SeenMessage, at: Time, series: string, own: MessageDefect, headers?: Example['headers']): void {
    const hasRoom = this.#tallies.has(own.key) || this.#tallies.size < MOST_DEFECTS;
    const defect = hasRoom ? own : { ...overflowOf(own), count: own.count };
    const { key, rule, severity, path } = defect;
    const tally: Tally = this.#tallies.get(key) ?? {
      ...{ rule, severity, path, count: 0, messages: 0, first: at, last: at, mostRecords: 0 },
      ...{ examples: [], recordIds: new Set(), current: new Map() },
    };
    this.#tallies.set(key, tally);
    if (isGraver(severity, tally.severity)) tally.severity = severity;
    tally.count += defect.count;
    if (tally.lastCounted !== message.id) tally.messages++;
    tally.lastCounted = message.id;
    tally.first = Math.min(tally.first, at);
    tally.last = Math.max(tally.last, at);
    if (defect.atLeast) tally.atLeast = true;
    if (!tally.current.has(series)) tally.current.set(series, isCurrent(rule, this.#later.get(series)));
    this.#addRecords(tally, defect);
    for (const { message: text, line, column, path: place, recordId, situationId } of defect.examples) {
      const isSame = (other: Example): boolean =>
        other.recordId === recordId &&
        (other.messageId !== message.id || (other.line === line && other.column === column));
      if (tally.examples.some(isSame)) continue;
      if (tally.examples.length === MOST_EXAMPLES && tally.messages > MOST_EXAMPLES) break;
      const where = { messageId: message.id, source: sourceOf(message), time: utc(at), line, column, path: place };
      addExample(tally.examples, { message: forSupplier(text) || text, ...where, recordId, situationId, headers });
    }
  }

  #addRecords(tally: Tally, { records, recordIds }: MessageDefect): void {
    tally.mostRecords = Math.max(tally.mostRecords, records);
    for (const id of recordIds) {
      if (tally.recordIds.has(id)) continue;
      if (this.#recordIds++ < MOST_RECORD_IDS) tally.recordIds.add(id);
      else tally.atLeast = true;
    }
  }

  get list(): Defect[] {
    return [...this.#tallies].map(([key, tally]) => defectOf(key, tally));
  }
}
