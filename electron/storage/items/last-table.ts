import type { CheckedMessage } from '../../checking/checked-message.ts';
import type { SchemaChoice, SchemaQuery } from '../../reference/schemas/schema-source.ts';
import type { Database } from '../database/database.ts';
import { readNote, writeNote } from '../database/notes.ts';

/** An address's last table, while the store's rows are just what it made them, and what its check depended on. */
export interface LastTable extends Pick<CheckedMessage, 'spots'> {
  messageId: string;
  wireSize: number;
  terms: string;
  schema: { question: SchemaQuery; answer: SchemaChoice };
  parts: { publication: string; layer: string; items: number }[];
  tables: CheckedMessage['carried']['tables']['held'];
}

type Origin = { supplierId: string; arrival: { address?: string } };

export const readLastTable = (database: Database, { supplierId, arrival }: Origin): LastTable | undefined =>
  readNote(database, supplierId, `last-table ${arrival.address ?? ''}`);

export const writeLastTable = (database: Database, { supplierId, arrival }: Origin, table?: LastTable): void =>
  writeNote(database, supplierId, `last-table ${arrival.address ?? ''}`, table);
