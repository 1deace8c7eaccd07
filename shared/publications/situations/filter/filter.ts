import { z } from 'zod';
import { KINDS, SEVERITIES, SRTI_CATEGORIES, STATUSES, type Status } from '../../../model/record.ts';

/** What is in force or still to come. */
export const CURRENT_STATUSES: Status[] = ['active', 'planned', 'paused', 'suspended'];

const areaSchema = z
  .tuple([z.number(), z.number(), z.number(), z.number()])
  .refine(([west, south, east, north]) => west <= east && south <= north, 'Must be west, south, east, north.');

export const MAX_ZONE_POINTS = 200;

const zoneSchema = z
  .strictObject({
    points: z.array(z.tuple([z.number().min(-360).max(360), z.number().min(-90).max(90)])).max(MAX_ZONE_POINTS),
    metres: z.number().positive().max(100_000).optional(),
  })
  .refine(({ points, metres }) => points.length >= (metres ? 2 : 3), 'An area needs 3 points, and a corridor 2.');

/** A record must pass every part. An empty list lets everything pass. */
export const filterSchema = z.strictObject({
  /** Each word, and each "quoted phrase", must occur. Case and accents do not count. */
  text: z.string().max(500).default(''),
  supplier: z.array(z.string()).default([]),
  kind: z.array(z.enum(KINDS)).default([]),
  severity: z.array(z.enum(SEVERITIES)).default([]),
  status: z.array(z.enum(STATUSES)).default(CURRENT_STATUSES),
  srti: z.array(z.enum(SRTI_CATEGORIES)).default([]),
  road: z.array(z.string()).default([]),
  position: z.array(z.enum(['placed', 'unplaced'])).default([]),
  /** West, south, east, north, in degrees. */
  area: areaSchema.optional(),
  /** A polygon of longitudes and latitudes, or with `metres` the corridor that reaches so far from a line. */
  zone: zoneSchema.optional(),
});

export type Filter = z.infer<typeof filterSchema>;
export type Area = z.infer<typeof areaSchema>;

export const FACETS = ['supplier', 'kind', 'severity', 'status', 'srti', 'road', 'position'] as const;
export type Facet = (typeof FACETS)[number];

export const DEFAULT_FILTER: Filter = filterSchema.parse({});

/** Equal for filters that differ only in order and spacing. */
export const filterKey = (filter: Filter): string =>
  JSON.stringify([filter.text.trim(), filter.area, filter.zone, FACETS.map((facet) => filter[facet].toSorted())]);

export const isSameFilter = (a: Filter, b: Filter): boolean => filterKey(a) === filterKey(b);

/** Whether records that are over can pass. There may be a month of them, so they are read only when they can. */
export const includesEnded = ({ status }: Filter): boolean =>
  status.length === 0 || status.includes('ended') || status.includes('cancelled');
