import { join } from 'node:path';
import { z } from 'zod';
import { MINUTE, type Time } from '../../../shared/base/time.ts';
import { tryOr } from '../../../shared/base/try-or.ts';
import type { LoggedChange } from '../../../shared/model/logged-change.ts';
import { DEFAULT_FILTER, type Filter, filterKey } from '../../../shared/publications/situations/filter/filter.ts';
import { readJsonFile, writeJsonFile } from '../../platform/files/json-file.ts';

const MAX_KEPT = 100;
/** A delivery bears its time of receipt, and may be stored this much later. */
export const STORING_MS = 10 * MINUTE;

/** How far the log had been read: by the clock, and by the store's revisions. */
export const lookSchema = z.object({ at: z.int().min(0).max(8e15), revision: z.int().min(0) });
export type Look = z.infer<typeof lookSchema>;

const fileSchema = z.object({ looks: z.array(lookSchema.extend({ view: z.string() })) });

const pathIn = (dataDir: string): string => join(dataDir, 'last-looks.json');

/** Newest first. A damaged file only makes every change unseen. */
const looksIn = (dataDir: string): z.infer<typeof fileSchema>['looks'] =>
  tryOr(() => readJsonFile(pathIn(dataDir), fileSchema)?.looks, undefined) ?? [];

/** A look at one view leaves the others unseen, but a look at all that is current counts for each. */
export function lastLook(dataDir: string, filter: Filter, now: Time): Look | undefined {
  const views = [filterKey(filter), filterKey(DEFAULT_FILTER)];
  return looksIn(dataDir).find(({ view, at }) => views.includes(view) && at <= now);
}

export async function noteLook(dataDir: string, filter: Filter, look: Look): Promise<void> {
  const view = filterKey(filter);
  const others = looksIn(dataDir).filter((other) => other.view !== view);
  await writeJsonFile(pathIn(dataDir), { looks: [{ ...look, view }, ...others].slice(0, MAX_KEPT) });
}

export const isUnseen = ({ at, revision = 0 }: LoggedChange, look: Look | undefined): boolean =>
  !look || at > look.at || (revision > look.revision && at > look.at - STORING_MS);
