import { join } from 'node:path';
import { z } from 'zod';
import type { AppEvent } from '../../shared/model/event.ts';
import { type Settings, type SettingsPatch, settingsSchema } from '../../shared/model/settings.ts';
import { readJsonFile, writeJsonFile } from '../files/json-file.ts';
import { serially } from '../serially.ts';
import type { Signal } from '../signal.ts';
import { UserError } from '../user-error.ts';

export interface SettingsFile {
  get(): Settings;
  update(patch: SettingsPatch): Promise<Settings>;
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
export function openSettings(dataDir: string, events?: Signal<AppEvent>): SettingsFile {
  const path = join(dataDir, 'settings.json');
  let current = readJsonFile(path, settingsSchema) ?? settingsSchema.parse({});
  const inTurn = serially();

  async function apply(patch: SettingsPatch): Promise<Settings> {
    // Read again: another process on the same folder may have changed it.
    const chosen = mergePatch(readJsonFile(path, z.unknown()), patch);
    const parsed = settingsSchema.safeParse(chosen);
    if (!parsed.success) throw new UserError(`The settings were not changed.\n${z.prettifyError(parsed.error)}`);
    await writeJsonFile(path, chosen);
    current = parsed.data;
    events?.emit({ topic: 'settings' });
    return current;
  }

  return {
    get: () => current,
    update: (patch) => inTurn(() => apply(patch)),
  };
}
