import type { Geometry } from 'geojson';
import type { Time } from '../../base/time.ts';
import { lastMoment, type StatusConflict, statusConflictAt } from '../../datex/validity/status.ts';
import type { Kind, Severity, SrtiCategory, Status } from '../../model/record.ts';
import type { RowWithStatus } from './filter/entry.ts';
import { commentsIn } from './reading/comments.ts';

/** A record as `list` and the exports give it, with times in UTC. Fields may be added, never removed. */
export interface ListedRecord {
  supplier: string;
  situationId: string;
  id: string;
  version: string;
  type: string;
  status: Status;
  severity: Severity;
  start: string | null;
  end: string | null;
  comment: string | null;
  kind: Kind;
  what: string;
  where: string | null;
  road: string | null;
  impact: string[];
  srti: SrtiCategory | null;
  informationStatus: string;
  versionTime: string | null;
  received: string | null;
  /** Of the map symbol. */
  longitude: number | null;
  latitude: number | null;
  approximate: boolean;
  /** `kind`, then the others under which a filter finds the record. */
  kinds: Kind[];
  probability: 'certain' | 'probable' | 'riskOf';
  statusConflict: StatusConflict | null;
  /** The alternative routes that it advises. */
  detour: Geometry | null;
  geometry: Geometry | null;
}

const inUtc = (time: Time | undefined): string | null => (time === undefined ? null : new Date(time).toJSON());

interface ListingContext {
  supplier: string;
  /** The preferred language of comments. */
  language: string | undefined;
  geometry: Geometry | null;
  detour?: Geometry | null;
  /** The moment for which the status was worked out. */
  at: Time;
}

export function listedRecord(
  { row, status }: RowWithStatus,
  { supplier, language, geometry, detour = null, at }: ListingContext,
): ListedRecord {
  const { summary } = row;
  const { validity } = summary;
  // Programs know the values of `kind`, so a finer one is only in `kinds`.
  const kind = summary.kind === 'lane-closure' ? 'closure' : summary.kind;
  return {
    supplier,
    situationId: summary.situationId,
    id: summary.id,
    version: summary.version,
    type: summary.type,
    status,
    severity: summary.severity,
    start: inUtc(validity.start),
    end: inUtc(status === 'expired' ? lastMoment(validity) : (validity.end ?? lastMoment(validity))),
    comment:
      commentsIn(summary.comments, language)
        .map(({ text }) => text)
        .join('\n') || null,
    kind,
    what: summary.what,
    where: summary.where ?? null,
    road: summary.road ?? null,
    impact: summary.impact ?? [],
    srti: summary.srti ?? null,
    informationStatus: summary.notReal ?? 'real',
    versionTime: inUtc(summary.versionTime),
    received: inUtc(row.since),
    longitude: summary.anchor?.[0] ?? null,
    latitude: summary.anchor?.[1] ?? null,
    approximate: summary.approximate ?? false,
    kinds: [...new Set([kind, summary.kind, ...(summary.alsoKinds ?? [])])],
    probability: summary.probability ?? 'certain',
    statusConflict: statusConflictAt(row, at) ?? null,
    detour,
    geometry,
  };
}
