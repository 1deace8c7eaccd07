import { useMutation } from '@tanstack/react-query';
import type { ReactElement } from 'react';
import { api, unwrap } from '../../platform/api/client.ts';
import { useSavedViews, useSaveView } from '../../platform/api/use-saved-views.ts';
import { useSaveSettings, useSettings } from '../../platform/api/use-settings.ts';
import { useSuppliers } from '../../platform/api/use-suppliers.ts';
import { Checkbox } from '../../ui/fields.tsx';
import { askToNotify } from './announce.ts';

/** Chooses the views and suppliers that raise alerts. */
export function AlertSources({ mutedSuppliers }: { mutedSuppliers: string[] }): ReactElement {
  const views = useSavedViews();
  const saveView = useSaveView();
  const suppliers = (useSuppliers().data ?? [])
    .map(({ supplier }) => supplier)
    .filter(({ source }) => source.kind !== 'file');
  const saveSettings = useSaveSettings();
  const mute = useMutation({
    mutationFn: ({ id, muted }: { id: string; muted: boolean }) =>
      unwrap(api.alerts.suppliers[':id'].$put({ param: { id }, json: { muted } })),
  });
  return (
    <div className="stack padded">
      <h2 className="eyebrow">When a record enters or worsens in</h2>
      {views.length === 0 && <p className="muted">No view yet. Choose New alert, or save a view.</p>}
      {views.map((view) => (
        <Checkbox
          key={view.id}
          label={view.name}
          checked={view.alert}
          onClick={askToNotify}
          onChange={(alert) => saveView.mutate({ ...view, alert })}
        />
      ))}
      {suppliers.length > 0 && <h2 className="eyebrow">When a supplier fails or is in doubt</h2>}
      {suppliers.map(({ id, name }) => (
        <Checkbox
          key={id}
          label={name}
          checked={!mutedSuppliers.includes(id)}
          onClick={askToNotify}
          onChange={(on) => mute.mutate({ id, muted: !on })}
        />
      ))}
      <h2 className="eyebrow">Sound</h2>
      <Checkbox
        label="Play a sound with each alert"
        checked={useSettings()?.alertSound ?? false}
        onChange={(alertSound) => saveSettings.mutate({ alertSound })}
      />
    </div>
  );
}
