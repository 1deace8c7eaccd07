import type { Database } from './database.ts';

/** The id for notes and work that belong to no supplier. */
export const NO_SUPPLIER = '';

export function readNote<Value>(database: Database, supplierId: string, name: string): Value | undefined {
  return database.json('SELECT value FROM notes WHERE supplier_id = ? AND name = ?', supplierId, name);
}

export function writeNote(database: Database, supplierId: string, name: string, value: unknown): void {
  if (value === undefined) database.run('DELETE FROM notes WHERE supplier_id = ? AND name = ?', supplierId, name);
  else database.run('INSERT OR REPLACE INTO notes VALUES (?, ?, ?)', supplierId, name, JSON.stringify(value));
}
