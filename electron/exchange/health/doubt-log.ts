import { join } from 'node:path';
import pLimit from 'p-limit';
import { z } from 'zod';
import { DAY } from '../../../shared/base/time.ts';
import { tryOr } from '../../../shared/base/try-or.ts';
import { type Doubt, type DoubtPeriod, doubtPeriodSchema } from '../../../shared/model/doubt.ts';
import type { SettingsFile } from '../../config/settings-file.ts';
import { readJsonFile, writeJsonFile } from '../../platform/files/json-file.ts';
import type { Log } from '../../platform/log.ts';

const MOST_PERIODS = 500;

const entrySchema = z.object({ accepted: z.array(z.string()), periods: z.array(doubtPeriodSchema) });
const fileSchema = z.record(z.string(), entrySchema);
type Entry = z.infer<typeof entrySchema>;

/** When each supplier was in doubt, and what the user accepted. It lies outside the database to outlast a rebuild. */
export interface DoubtLog {
  isAccepted(supplierId: string, doubt: Doubt): boolean;
  /** Replaces what was accepted before. */
  accept(supplierId: string, doubts: Doubt[]): void;
  /** Begins a period for each of these that is not accepted, and ends the supplier's other periods. */
  record(supplierId: string, doubts: Doubt[]): void;
  periods(): DoubtPeriod[];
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
      const { accepted, periods } = entryOf(supplierId);
      const doubts = all.filter((doubt) => !isAccepted(supplierId, doubt));
      const open = periods.filter(({ to }) => to === null);
      const over = open.filter((period) => !doubts.some(({ id }) => id === period.id));
      const begun = doubts.filter((doubt) => !open.some(({ id }) => id === doubt.id));
      if (over.length + begun.length === 0) return;
      const now = Date.now();
      const cutoff = now - settings.get().retention.days * DAY;
      const next = [
        ...periods.map((period) => (over.includes(period) ? { ...period, to: Math.max(now, period.from) } : period)),
        ...begun.map(({ id, message, since }) => ({ id, message, from: Math.min(since, now), to: null })),
      ];
      write(supplierId, { accepted, periods: next.filter(({ to }) => (to ?? now) >= cutoff).slice(-MOST_PERIODS) });
    },
    periods: () =>
      [...entries].flatMap(([supplierId, { periods }]) => periods.map((period) => ({ ...period, supplierId }))),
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
