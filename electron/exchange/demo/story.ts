import type { Time } from '../../../shared/base/time.ts';
import type { Severity } from '../../../shared/model/record.ts';
import type { CodedPlace, RoadPlace } from './places.ts';

export const MINUTE = 60_000;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

/** The DATEX II class of a record and its own elements, in the schema's order. */
export interface Subject {
  type: string;
  details: Record<string, string | number>;
  safetyRelated?: true;
}

/** What one version of a record says. Its times count from the start of the story. */
export interface Scene {
  what: Subject;
  where: RoadPlace | CodedPlace;
  severity: Severity;
  probability?: 'probable' | 'riskOf';
  /** Comments by language. */
  says?: Record<string, string>;
  lanes?: { closed: number; of: number };
  delayMinutes?: number;
  from?: number;
  until?: number;
  recurs?: { from: string; to: string; days: string[] };
  link?: string;
}

export interface Turn extends Partial<Scene> {
  at: number;
  ending?: 'end' | 'cancel';
  /** A deliberate fault. */
  keepsVersion?: true;
}

/** The life of one record. */
export interface Thread extends Scene {
  at?: number;
  turns?: Turn[];
}

/** The life of one situation. It is told again and again, each time under a new id. */
export interface Story {
  name: string;
  every: number;
  offset: number;
  exercise?: true;
  threads: Thread[];
}

export interface DemoRecord extends Scene {
  id: string;
  version: number;
  createdAt: Time;
  changedAt: Time;
  start: Time;
  end?: Time;
  ending?: Turn['ending'];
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
const LINGERS = MINUTE;

function momentsOf({ at = 0, turns = [] }: Thread): number[] {
  return [at, ...turns.flatMap((turn) => (turn.ending ? [turn.at, turn.at + LINGERS] : turn.at))];
}

function recordAt(thread: Thread, id: string, began: Time, age: number): DemoRecord | undefined {
  const { at = 0, turns = [] } = thread;
  const past = turns.filter((turn) => turn.at <= age);
  const last = past.at(-1);
  if (age < at || (last?.ending && age >= last.at + LINGERS)) return undefined;
  const scene: Scene = Object.assign({}, thread, ...past);
  const versions = past.filter((turn) => !turn.keepsVersion);
  const until = last?.ending === 'end' ? last.at : scene.until;
  return {
    ...scene,
    id,
    version: versions.length + 1,
    createdAt: began + at,
    changedAt: began + (versions.at(-1)?.at ?? at),
    start: began + (scene.from ?? at),
    end: until === undefined ? undefined : began + until,
    ending: last?.ending,
  };
}

function tell({ name, every, offset, exercise, threads }: Story, now: Time): DemoSituation & { changedAt: Time } {
  const telling = Math.floor((now - offset) / every);
  const began = telling * every + offset;
  const age = now - began;
  const id = `DEMO-${name}-${telling}`;
  const moments = threads.flatMap(momentsOf).filter((moment) => moment <= age);
  return {
    id,
    version: moments.length,
    exercise,
    records: threads.flatMap((thread, index) => recordAt(thread, `${id}-${index + 1}`, began, age) ?? []),
    changedAt: began + Math.max(0, ...moments),
  };
}

/** Depends on the clock alone, so the story goes on across restarts. */
export function snapshotAt(stories: Story[], now: Time): Snapshot {
  const told = stories.map((story) => tell(story, now));
  return {
    changedAt: Math.max(...told.map(({ changedAt }) => changedAt)),
    situations: told.filter(({ records }) => records.length > 0),
  };
}
