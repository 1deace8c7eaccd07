import type { ReactElement } from 'react';
import type { Limits } from '../../../shared/model/limits.ts';
import { DEFAULT_SETTINGS, type Settings } from '../../../shared/model/settings.ts';
import { MEBIBYTE, NumberField, SettingsForm } from './settings-form.tsx';

const FIELDS: { name: keyof Limits; label: string; hint: string; scale?: number }[] = [
  { name: 'messageBytes', label: 'One message (MiB)', hint: 'After decompression.', scale: MEBIBYTE },
  {
    name: 'pieceBytes',
    label: 'One situation (MiB)',
    hint: 'Or any other piece of a message. Up to 256.',
    scale: MEBIBYTE,
  },
  { name: 'pieceNodes', label: 'Elements in one situation', hint: 'With their attributes. Or in any other piece.' },
  { name: 'nesting', label: 'Levels of nesting', hint: 'From 10 to 250.' },
  { name: 'findingsPerRule', label: 'Findings kept', hint: 'For each rule and message. All are counted.' },
];

export function LimitsSection({ settings }: { settings: Settings }): ReactElement {
  return (
    <>
      <p className="muted">A message that is too large or too deep is refused, and changes no record.</p>
      <SettingsForm settings={settings} defaults={{ limits: DEFAULT_SETTINGS.limits }}>
        {({ values: { limits }, change, errorAt }) => (
          <div className="settings-grid">
            {FIELDS.map(({ name, ...field }) => (
              <NumberField
                key={name}
                {...field}
                value={limits[name]}
                error={errorAt(`limits.${name}`)}
                onChange={(value) => change({ limits: { ...limits, [name]: value } })}
              />
            ))}
          </div>
        )}
      </SettingsForm>
    </>
  );
}
