import type { ReactElement } from 'react';
import type { Settings } from '../../../shared/model/settings.ts';
import { useSaveSettings } from '../../platform/api/use-settings.ts';
import { desktop } from '../../platform/desktop/bridge.ts';
import { Checkbox, Field, type Option, Select } from '../../ui/fields.tsx';

const THEMES: Option<Settings['theme']>[] = [
  { value: 'system', label: 'Same as the system' },
  { value: 'light', label: 'Light' },
  { value: 'dark', label: 'Dark' },
];

const EUROPEAN_LANGUAGES =
  'bg ca cs cy da de el en es et eu fi fr ga hr hu is it lt lv mt nl no pl pt ro sk sl sr sv tr uk'.split(' ');

function languageOptions(chosen: string | undefined): Option<string>[] {
  const names = new Intl.DisplayNames('en', { type: 'language' });
  const languages = [...new Set([...EUROPEAN_LANGUAGES, chosen ?? 'en'])]
    .map((value) => ({ value, label: names.of(value) ?? value }))
    .sort((a, b) => a.label.localeCompare(b.label));
  return [{ value: '', label: 'Same as the system' }, ...languages];
}

export function GeneralSection({ settings }: { settings: Settings }): ReactElement {
  const { mutate: save } = useSaveSettings();
  return (
    <div className="settings-form stack">
      <Field label="Theme">
        <Select value={settings.theme} options={THEMES} onChange={(theme) => save({ theme })} />
      </Field>
      <Field label="Language of comments" hint="Shown first where a supplier writes in several languages.">
        <Select
          value={settings.language ?? ''}
          options={languageOptions(settings.language)}
          onChange={(language) => save({ language: language || null })}
        />
      </Field>
      <Checkbox
        label="Play a sound with each alert"
        hint="Alerts come from saved views, and from suppliers that fail or fall silent."
        checked={settings.alertSound}
        onChange={(alertSound) => save({ alertSound })}
      />
      {desktop && (
        <Checkbox
          label="Keep running in the tray"
          hint="Suppliers are still polled, and alerts still raised, after the window is closed."
          checked={settings.keepInTray}
          onChange={(keepInTray) => save({ keepInTray })}
        />
      )}
    </div>
  );
}
