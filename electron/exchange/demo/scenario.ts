import { MINUTE, type Time } from '../../../shared/base/time.ts';
import type { Severity } from '../../../shared/model/record.ts';
import type { CodedPlace, RoadPlace } from './places.ts';

/** The DATEX II class of a record and its own elements, in the schema's order. */
export interface Subject {
  type: string;
  details: Record<string, string | number>;
  safetyRelated?: true;
}

/** What one version of a record says. Its times count from the start of the scenario. */
export interface RecordContent {
  what: Subject;
  where: RoadPlace | CodedPlace;
  severity: Severity;
  probability?: 'probable' | 'riskOf';
  /** Comments by language. */
  comments?: Record<string, string>;
  lanes?: { closed: number; of: number };
  delayMinutes?: number;
  from?: number;
  until?: number;
  recurs?: { from: string; to: string; days: string[] };
  link?: string;
}

export interface RecordUpdate extends Partial<RecordContent> {
  at: number;
  ending?: 'end' | 'cancel';
  /** A deliberate fault. */
  keepsVersion?: true;
}

/** How one record changes over time. */
export interface Timeline extends RecordContent {
  at?: number;
  updates?: RecordUpdate[];
}

/** How one situation develops. It repeats, each time under a new id. */
export interface Scenario {
  name: string;
  every: number;
  offset: number;
  exercise?: true;
  timelines: Timeline[];
}

export interface DemoRecord extends RecordContent {
  id: string;
  version: number;
  createdAt: Time;
  changedAt: Time;
  start: Time;
  end?: Time;
  ending?: RecordUpdate['ending'];
}

export interface DemoSituation {
  id: string;
  version: number;
  exercise?: true;
  records: DemoRecord[];
}

export interface Snapshot {
  changedAt: Time;
  situations: DemoSituation[];
}

/** An ended record stays in the feed for a while, so that every client learns of its end. */
const KEPT_AFTER_END = MINUTE;

function momentsOf({ at = 0, updates = [] }: Timeline): number[] {
  return [at, ...updates.flatMap((update) => (update.ending ? [update.at, update.at + KEPT_AFTER_END] : update.at))];
}

function recordAt(timeline: Timeline, id: string, began: Time, age: number): DemoRecord | undefined {
  const { at = 0, updates = [] } = timeline;
  const past = updates.filter((update) => update.at <= age);
  const last = past.at(-1);
  if (age < at || (last?.ending && age >= last.at + KEPT_AFTER_END)) return undefined;
  const content: RecordContent = Object.assign({}, timeline, ...past);
  const versions = past.filter((update) => !update.keepsVersion);
  const until = last?.ending === 'end' ? last.at : content.until;
  return {
    ...content,
    id,
    version: versions.length + 1,
    createdAt: began + at,
    changedAt: began + (versions.at(-1)?.at ?? at),
    start: began + (content.from ?? at),
    end: until === undefined ? undefined : began + until,
    ending: last?.ending,
  };
}

function situationAt(
  { name, every, offset, exercise, timelines }: Scenario,
  now: Time,
): DemoSituation & { changedAt: Time } {
  const round = Math.floor((now - offset) / every);
  const began = round * every + offset;
  const age = now - began;
  const id = `DEMO-${name}-${round}`;
  const moments = timelines.flatMap(momentsOf).filter((moment) => moment <= age);
  return {
    id,
    version: moments.length,
    exercise,
    records: timelines.flatMap((timeline, index) => recordAt(timeline, `${id}-${index + 1}`, began, age) ?? []),
    changedAt: began + Math.max(0, ...moments),
  };
}

/** Depends on the clock alone, so the scenarios continue across restarts. */
export function snapshotAt(scenarios: Scenario[], now: Time): Snapshot {
  const situations = scenarios.map((scenario) => situationAt(scenario, now));
  return {
    changedAt: Math.max(...situations.map(({ changedAt }) => changedAt)),
    situations: situations.filter(({ records }) => records.length > 0),
  };
}
