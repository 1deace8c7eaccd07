import { createReadStream } from 'node:fs';
import { createInterface } from 'node:readline';
import type { AlertCTable, TableInfo, TableLocation } from '../../../shared/locations/alert-c-table.ts';
import { replaceFile } from '../../platform/files/replace-file.ts';

// An imported table is kept as lines of JSON, its description and then its locations in batches, so that neither
// reading nor writing it holds up the thread.
const FORMAT = 1;
const BATCH = 1000;

export const infoOf = ({ locations: _, ...info }: AlertCTable): TableInfo => info;

function* linesOf(table: AlertCTable): Iterable<string> {
  yield `${JSON.stringify({ format: FORMAT, locations: table.locations.size, info: infoOf(table) })}\n`;
  const locations = [...table.locations.values()];
  for (let start = 0; start < locations.length; start += BATCH) {
    yield `${JSON.stringify(locations.slice(start, start + BATCH))}\n`;
  }
}

export const writeTableFile = (path: string, table: AlertCTable): Promise<void> => replaceFile(path, linesOf(table));

/** Undefined for a file that is damaged, gone or from another release. */
export async function readTableFile(path: string): Promise<AlertCTable | undefined> {
  const input = createReadStream(path);
  const locations = new Map<number, TableLocation>();
  let head: { format: number; locations: number; info: TableInfo } | undefined;
  try {
    for await (const line of createInterface({ input })) {
      if (head) for (const location of JSON.parse(line) as TableLocation[]) locations.set(location.code, location);
      else head = JSON.parse(line);
    }
    return head?.format === FORMAT && head.locations === locations.size ? { ...head.info, locations } : undefined;
  } catch {
    return undefined;
  } finally {
    input.destroy();
  }
}
