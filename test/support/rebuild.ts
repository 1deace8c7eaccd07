import { cpSync } from 'node:fs';
import { scratchFolder } from './scratch.ts';
import { testWorkspace } from './workspace.ts';

/** What is live, as `record id: comment`, so that old content under the right id shows. */
export async function pictureOf({ store }, query = {}) {
  const rows = (await Array.fromAsync(store.records.rows({ ...query, liveOnly: true }))).flat();
  return Object.fromEntries(rows.map(({ summary }) => [summary.id, summary.comments?.[0]?.text ?? '']));
}

/** A second workspace, opened on a copy of the first one's folder without its database. */
export function rebuilt({ dataDir }) {
  const copy = scratchFolder();
  cpSync(dataDir, copy, { recursive: true, filter: (path) => !/store\.db[^/\\]*$/.test(path) });
  return testWorkspace({ dataDir: copy, schemas: scratchFolder() });
}
