import { randomUUID } from 'node:crypto';
import type { AlertCTable } from '../../../shared/locations/alert-c-table.ts';
import type { KnownLocations } from '../../../shared/locations/known-locations.ts';
import { joinPredefinedLocations, type PredefinedLocation } from '../../../shared/locations/predefined.ts';
import type { Database } from './database.ts';

/** Undefined where there is nothing to look up. Any supplier's predefined locations count, its own first. */
export function knownLocationsOf(
  database: Database,
  supplierId: string,
  tables: AlertCTable[],
): KnownLocations | undefined {
  if (!tables.length && !database.get('SELECT 1 FROM predefined_locations LIMIT 1')) return undefined;
  const select = (column: 'id' | 'group_id', id: string): PredefinedLocation[] => {
    const sql = `SELECT supplier_id AS owner, location FROM predefined_locations WHERE ${column} = ? ORDER BY supplier_id <> ?, rowid`;
    const rows = database.all<{ owner: string; location: string }>(sql, id, supplierId);
    return rows.filter(({ owner }) => owner === rows[0]?.owner).map(({ location }) => JSON.parse(location));
  };
  return {
    tables,
    predefined(id) {
      const [location] = select('id', id);
      const members = location ? [] : select('group_id', id);
      return members.length ? joinPredefinedLocations(id, members) : location;
    },
  };
}

/** A publication's locations wait in a temporary table, on disk, until the message has proved readable to its end. */
export class StagedLocations {
  readonly #database: Database;
  readonly #key = randomUUID();
  #isUsed = false;

  constructor(database: Database) {
    this.#database = database;
  }

  add(locations: PredefinedLocation[], groupId: string | undefined): void {
    if (!this.#isUsed) this.#database.exec('CREATE TEMP TABLE IF NOT EXISTS staged (key, id, group_id, location)');
    this.#isUsed = true;
    for (const location of locations) {
      const sql = 'INSERT INTO staged VALUES (?, ?, ?, ?)';
      this.#database.run(sql, this.#key, location.id, groupId ?? null, JSON.stringify(location));
    }
  }

  /** True where a location is new or has changed. */
  publish(supplierId: string, messageId: string): boolean {
    if (!this.#isUsed) return false;
    const upsert = `
      INSERT INTO predefined_locations SELECT id, ?, group_id, location, ? FROM staged WHERE key = ?
      ON CONFLICT DO UPDATE SET group_id = excluded.group_id, location = excluded.location
      WHERE location <> excluded.location OR group_id IS NOT excluded.group_id`;
    const carried = `UPDATE predefined_locations SET message_id = ?2
      WHERE supplier_id = ?1 AND id IN (SELECT id FROM staged WHERE key = ?3)`;
    const { changes } = this.#database.run(upsert, supplierId, messageId, this.#key);
    this.#database.run(carried, supplierId, messageId, this.#key);
    return changes > 0;
  }

  discard(): void {
    if (this.#isUsed) this.#database.run('DELETE FROM staged WHERE key = ?', this.#key);
  }
}
