import type { ReactElement } from 'react';
import type { Retention } from '../../../shared/model/limits.ts';
import { DEFAULT_SETTINGS, type Settings } from '../../../shared/model/settings.ts';
import { confirm } from '../../ui/confirm.tsx';
import { DiskUse } from './disk-use.tsx';
import { MEBIBYTE, NumberField, SettingsForm } from './settings-form.tsx';

const FIELDS: { name: keyof Retention; label: string; hint: string; scale?: number }[] = [
  {
    name: 'archiveBytes',
    label: 'Archive (MiB)',
    hint: 'Compressed; a repeat is kept once.',
    scale: MEBIBYTE,
  },
  { name: 'databaseBytes', label: 'Database (MiB)', hint: 'Records, their history and findings.', scale: MEBIBYTE },
  { name: 'days', label: 'Messages and history (days)', hint: 'Time travel reaches this far back.' },
  { name: 'logDays', label: 'Exchange log (days)', hint: 'Feed health is charted from it.' },
];

const DEFAULTS = { retention: DEFAULT_SETTINGS.retention, tileCacheBytes: DEFAULT_SETTINGS.tileCacheBytes };

async function confirmDataLoss(before: Retention, after: Retention): Promise<boolean> {
  if (FIELDS.every(({ name }) => after[name] >= before[name])) return true;
  const message =
    'The next clean-up removes for good whatever is past the new limits. Export or pin what you need first.';
  return await confirm({ title: 'Keep less?', message, action: 'Keep less', danger: true });
}

export function StorageSection({ settings }: { settings: Settings }): ReactElement {
  return (
    <>
      <DiskUse settings={settings} />
      <div className="settings-part">
        <h3>What is kept</h3>
        <p className="muted">
          The oldest goes first. Live records, pinned messages and each supplier’s latest snapshot always stay.
        </p>
      </div>
      <SettingsForm
        settings={settings}
        defaults={DEFAULTS}
        approve={({ retention }) => confirmDataLoss(settings.retention, retention)}
      >
        {({ values: { retention, tileCacheBytes }, change, errorAt }) => (
          <div className="settings-grid in-threes">
            <NumberField
              label="Map tiles (MiB)"
              hint="Kept tiles also show without a network."
              scale={MEBIBYTE}
              value={tileCacheBytes}
              error={errorAt('tileCacheBytes')}
              onChange={(value) => change({ tileCacheBytes: value })}
            />
            {FIELDS.map(({ name, ...field }) => (
              <NumberField
                key={name}
                {...field}
                value={retention[name]}
                error={errorAt(`retention.${name}`)}
                onChange={(value) => change({ retention: { ...retention, [name]: value } })}
              />
            ))}
          </div>
        )}
      </SettingsForm>
    </>
  );
}
