import { join } from 'node:path';
import pLimit from 'p-limit';
import { z } from 'zod';
import { type Settings, type SettingsPatch, settingsSchema } from '../../shared/model/settings.ts';
import { readJsonFile, writeJsonFile } from '../platform/files/json-file.ts';
import type { AppEvents } from '../platform/signal.ts';
import { isDiskFull } from '../platform/storage-faults.ts';
import { UserError } from '../platform/user-error.ts';

export interface SettingsFile {
  get(): Settings;
  /** On a full disk the change still applies in memory, since lowering a limit is how the user frees space. */
  update(patch: SettingsPatch): Promise<Settings>;
  /** Whether some changes could not be written because the disk was full. */
  hasUnsaved(): boolean;
  /** Tries again to write the unsaved changes. */
  retrySave(): Promise<void>;
}

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

function mergePatch(target: unknown, patch: unknown): unknown {
  if (!isObject(patch)) return patch;
  const merged = new Map(Object.entries(isObject(target) ? target : {}));
  for (const [key, value] of Object.entries(patch)) {
    if (value === null) merged.delete(key);
    else if (value !== undefined) merged.set(key, mergePatch(merged.get(key), value));
  }
  return Object.fromEntries(merged);
}

/** The file holds only what the user chose, so that a later release's defaults reach everything else. */
export function openSettings(dataDir: string, events?: AppEvents): SettingsFile {
  const path = join(dataDir, 'settings.json');
  let current = readJsonFile(path, settingsSchema) ?? settingsSchema.parse({});
  const enqueue = pLimit(1);
  let unsaved: SettingsPatch[] = [];

  async function apply(patches: SettingsPatch[]): Promise<void> {
    // Read again: another process on the same folder may have changed it.
    const chosen = patches.reduce(mergePatch, readJsonFile(path, z.unknown()));
    const parsed = settingsSchema.safeParse(chosen);
    if (!parsed.success) throw new UserError(`The settings were not changed.\n${z.prettifyError(parsed.error)}`);
    try {
      await writeJsonFile(path, chosen);
      unsaved = [];
    } catch (error) {
      if (!isDiskFull(error)) throw error;
      unsaved = patches;
    }
    current = parsed.data;
  }

  return {
    get: () => current,
    update: (patch) =>
      enqueue(async () => {
        await apply([...unsaved, patch]);
        events?.emit({ topic: 'settings' });
        return current;
      }),
    hasUnsaved: () => unsaved.length > 0,
    retrySave: () =>
      enqueue(async () => {
        if (!unsaved.length) return;
        await apply(unsaved);
        if (!unsaved.length) events?.emit({ topic: 'settings' });
      }),
  };
}
