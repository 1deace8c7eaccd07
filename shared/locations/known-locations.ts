import type { AlertCTable } from './alert-c-table.ts';
import type { PredefinedLocation } from './predefined.ts';

/** What a record's location may refer to outside its own message. */
export interface KnownLocations {
  tables: AlertCTable[];
  predefined(id: string): PredefinedLocation | undefined;
}

export const NO_KNOWN_LOCATIONS: KnownLocations = { tables: [], predefined: () => undefined };
