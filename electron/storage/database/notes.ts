import type { Database } from './database.ts';

/** A note of the whole store: the ids of the suppliers that a clean-up leaves whole. */
export const KEPT_NOTE = 'kept-suppliers';
/** A condition on a table that has a `supplier_id`. */
export const NOT_KEPT = `supplier_id NOT IN (SELECT kept.value FROM notes, json_each(notes.value) AS kept WHERE name = '${KEPT_NOTE}')`;

/** The id for notes and work that belong to no supplier. */
export const NO_SUPPLIER = '';

export function readNote<Value>(database: Database, supplierId: string, name: string): Value | undefined {
  return database.json('SELECT value FROM notes WHERE supplier_id = ? AND name = ?', supplierId, name);
}

export function writeNote(database: Database, supplierId: string, name: string, value: unknown): void {
  if (value === undefined) database.run('DELETE FROM notes WHERE supplier_id = ? AND name = ?', supplierId, name);
  else database.run('INSERT OR REPLACE INTO notes VALUES (?, ?, ?)', supplierId, name, JSON.stringify(value));
}
