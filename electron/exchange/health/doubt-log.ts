import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import pLimit from 'p-limit';
import { z } from 'zod';
import { DAY } from '../../../shared/base/time.ts';
import { tryOr } from '../../../shared/base/try-or.ts';
import { aboutAddress } from '../../../shared/contract/suppliers/addresses.ts';
import { type Doubt, type DoubtPeriod, doubtPeriodSchema } from '../../../shared/model/doubt.ts';
import type { Supplier } from '../../../shared/model/supplier.ts';
import type { SettingsFile } from '../../config/settings-file.ts';
import { readJsonFile, writeJsonFile } from '../../platform/files/json-file.ts';
import type { Log } from '../../platform/log.ts';
import { type LinkState, stateAt } from '../link.ts';

const MOST_PERIODS = 500;

const entrySchema = z.object({
  accepted: z.array(z.string()),
  periods: z.array(doubtPeriodSchema),
  /** A period's id is the name of the address that failed. */
  failures: z.array(doubtPeriodSchema).optional(),
});
const fileSchema = z.record(z.string(), entrySchema);
type Entry = z.infer<typeof entrySchema>;

/** When each supplier failed or was in doubt, and what the user accepted. It lies outside the database to outlast a rebuild. */
export interface DoubtLog {
  isAccepted(supplierId: string, doubt: Doubt): boolean;
  /** Replaces what was accepted before. */
  accept(supplierId: string, doubts: Doubt[]): void;
  /** Begins a period for each of these that is not accepted, and ends the supplier's other periods. */
  record(supplierId: string, doubts: Doubt[]): void;
  /** Begins a period for each address that fails, and ends it at that address's next success. */
  recordFailures(supplier: Supplier, link: LinkState): void;
  periods(kind?: 'periods' | 'failures'): DoubtPeriod[];
  forget(supplierId: string): void;
  /** Takes over what another process has written, and tells whether that differs. */
  reload(): boolean;
  /** Resolves when every change so far is written. */
  flush(): Promise<void>;
}

type Needs = { dataDir: string; log: Log; settings: SettingsFile };

/** It works from memory, so that a disk that is full or read-only hides no doubt. */
export function openDoubtLog({ dataDir, log, settings }: Needs): DoubtLog {
  const path = join(dataDir, 'doubts.json');
  const enqueue = pLimit(1);
  const startedAt = Date.now();

  function read(): Record<string, Entry> {
    try {
      return readJsonFile(path, fileSchema) ?? {};
    } catch (error) {
      log.error('The periods of doubt start anew.', error);
      return {};
    }
  }

  let entries = new Map(Object.entries(read()));
  const entryOf = (supplierId: string): Entry => entries.get(supplierId) ?? { accepted: [], periods: [] };
  const isAccepted = (supplierId: string, { id }: Doubt): boolean => entryOf(supplierId).accepted.includes(id);

  function recent(periods: Entry['periods']): Entry['periods'] {
    const cutoff = Date.now() - settings.get().retention.days * DAY;
    return periods.filter(({ to }) => (to ?? cutoff) >= cutoff).slice(-MOST_PERIODS);
  }

  function write(supplierId: string, entry: Entry | undefined): void {
    if (entry) entries.set(supplierId, entry);
    else entries.delete(supplierId);
    // The command line may have written of another supplier meanwhile.
    enqueue(() => writeJsonFile(path, { ...read(), [supplierId]: entry })).catch((error: unknown) =>
      log.error('The periods of doubt could not be written.', error),
    );
  }

  return {
    isAccepted,
    accept: (supplierId, doubts) => write(supplierId, { ...entryOf(supplierId), accepted: doubts.map(({ id }) => id) }),
    record(supplierId, all) {
      const { periods } = entryOf(supplierId);
      const doubts = all.filter((doubt) => !isAccepted(supplierId, doubt));
      const open = periods.filter(({ to }) => to === null);
      const over = open.filter((period) => !doubts.some(({ id }) => id === period.id));
      const begun = doubts.filter((doubt) => !open.some(({ id }) => id === doubt.id));
      if (over.length + begun.length === 0) return;
      const now = Date.now();
      const next = [
        ...periods.map((period) => (over.includes(period) ? { ...period, to: Math.max(now, period.from) } : period)),
        ...begun.map(({ id, message, since }) => ({
          id,
          message,
          from: Math.min(since, now),
          noticedAt: now,
          to: null,
        })),
      ];
      write(supplierId, { ...entryOf(supplierId), periods: recent(next) });
    },
    recordFailures(supplier, link) {
      const { failures = [] } = entryOf(supplier.id);
      const names = ['', ...(supplier.addresses ?? []).map(({ name }) => name)];
      let next = failures.filter(({ id, to }) => to !== null || names.includes(id));
      for (const id of names) {
        const { failure, lastSuccess } = stateAt(link, id || undefined);
        const open = next.find((period) => period.id === id && period.to === null);
        if (failure && !open) {
          const message = aboutAddress(supplier, id || undefined, failure.message);
          next.push({ id, message, from: Date.now(), to: null });
        }
        // After a restart nothing has failed yet, which is no recovery.
        if (!failure && open && lastSuccess !== undefined && lastSuccess >= Math.min(open.from, startedAt))
          next = next.map((period) => (period === open ? { ...open, to: Math.max(lastSuccess, open.from) } : period));
      }
      if (!isDeepStrictEqual(next, failures)) write(supplier.id, { ...entryOf(supplier.id), failures: recent(next) });
    },
    periods: (kind = 'periods') =>
      [...entries].flatMap(([supplierId, entry]) => (entry[kind] ?? []).map((period) => ({ ...period, supplierId }))),
    forget: (supplierId) => void (entries.has(supplierId) && write(supplierId, undefined)),
    reload() {
      const before = JSON.stringify([...entries]);
      // The process that polls reports a damaged file, and replaces it.
      entries = tryOr(() => new Map(Object.entries(readJsonFile(path, fileSchema) ?? {})), entries);
      return JSON.stringify([...entries]) !== before;
    },
    flush: () => enqueue(async () => {}),
  };
}
