import type { Geometry } from 'geojson';
import type { Entry } from '../filter/match.ts';
import type { Comment, Kind, Severity, SrtiCategory, Status, Time } from '../model/record.ts';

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
  geometry: Geometry | null;
}

/** The comments in the first of these languages that has any; failing that, in the language of the first comment. */
export function commentsIn(comments: Comment[] = [], languages: string[]): Comment[] {
  const languageOf = (comment: Comment | undefined): string | undefined =>
    comment?.language?.toLowerCase().split(/[-_]/)[0];
  const offered = comments.map(languageOf);
  const chosen = languages.find((language) => offered.includes(language)) ?? offered[0];
  return comments.filter((_, index) => offered[index] === chosen || offered[index] === undefined);
}

const inUtc = (time: Time | undefined): string | null => (time === undefined ? null : new Date(time).toJSON());

interface ListingContext {
  supplier: string;
  languages: string[];
  geometry: Geometry | null;
}

export function listedRecord({ row, status }: Entry, { supplier, languages, geometry }: ListingContext): ListedRecord {
  const { summary } = row;
  return {
    supplier,
    situationId: summary.situationId,
    id: summary.id,
    version: summary.version,
    type: summary.type,
    status,
    severity: summary.severity,
    start: inUtc(summary.validity.start),
    end: inUtc(summary.validity.end),
    comment:
      commentsIn(summary.comments, languages)
        .map(({ text }) => text)
        .join('\n') || null,
    kind: summary.kind,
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
    geometry,
  };
}
