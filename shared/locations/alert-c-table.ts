import type { Point } from './geometry.ts';

/** A point, a road or segment, or an area of an ALERT-C table. Other locations are named by their codes. */
export interface TableLocation {
  code: number;
  class: 'point' | 'line' | 'area';
  name?: string;
  /** The road's number, else its name. */
  road?: string;
  position?: Point;
  /** A point's neighbours along its road. */
  negative?: number;
  positive?: number;
  /** The segments, roads and areas that it directly belongs to. */
  within?: number[];
}

export interface TableInfo {
  /** Names the table and its version in the library. */
  id: string;
  country: string;
  /** The RDS country code, one hexadecimal digit. */
  countryCode: string;
  /** The table's own number for its country (CID). */
  countryId: string;
  number: string;
  version: string | null;
  points: number;
  lines: number;
  areas: number;
  /** Changes with the table's content. */
  checksum: string;
}

export interface AlertCTable extends TableInfo {
  locations: Map<number, TableLocation>;
}

/** The Dutch table. Its files state only its version. */
export const VILD = { country: 'Netherlands (VILD)', countryCode: '8', countryId: '8', number: '17' };

/** What may belong to a VILD. Its shapefiles of lines and areas are large, and are not used. */
export const isVildFile = (path: string): boolean =>
  /\.(?:dbf|shp|csv|csv\.gz)$/i.test(path) && !/(?:line|area)s?\.\w+$/i.test(path);
