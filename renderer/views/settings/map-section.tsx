import type { ReactElement } from 'react';
import type { BaseMap, Settings } from '../../../shared/model/settings.ts';
import { Field, Input, type Option, Select } from '../../ui/fields.tsx';
import { type Draft, SettingsForm } from './settings-form.tsx';

const KINDS: Option<BaseMap['kind']>[] = [
  { value: 'osm', label: 'OpenStreetMap' },
  { value: 'xyz', label: 'My own tile server (XYZ)' },
  { value: 'wms', label: 'My own map server (WMS)' },
  { value: 'none', label: 'Outlines only' },
];

const HINTS: Record<BaseMap['kind'], string> = {
  osm: 'Tiles are fetched as you look at them, and kept. The service is run on donations: for heavy use, choose a server of your own.',
  xyz: 'Tiles of 256 pixels in Web Mercator.',
  wms: 'The server must offer EPSG:3857.',
  none: 'Coasts, borders and cities. Nothing is fetched.',
};

const EXAMPLES = { xyz: 'https://tiles.example/{z}/{x}/{y}.png', wms: 'https://maps.example/wms' };

function MapFields({ values: { baseMap }, change, errorAt }: Draft): ReactElement {
  const { kind } = baseMap;
  const text = (name: 'url' | 'layers' | 'attribution', label: string, hint: string): ReactElement => (
    <Field label={label} hint={hint} error={errorAt(`baseMap.${name}`)?.message}>
      <Input
        value={baseMap[name] ?? ''}
        onChange={({ target }) => change({ baseMap: { ...baseMap, [name]: target.value } })}
      />
    </Field>
  );
  return (
    <>
      <Field label="Source" hint={HINTS[kind]}>
        <Select value={kind} options={KINDS} onChange={(chosen) => change({ baseMap: { ...baseMap, kind: chosen } })} />
      </Field>
      {(kind === 'xyz' || kind === 'wms') && (
        <>
          {text('url', 'Address', `Such as ${EXAMPLES[kind]}`)}
          {kind === 'wms' && text('layers', 'Layers', 'Separated by commas.')}
          {text('attribution', 'Credit', 'Shown in the corner of the map.')}
        </>
      )}
    </>
  );
}

export function MapSection({ settings }: { settings: Settings }): ReactElement {
  return <SettingsForm settings={settings}>{(draft) => <MapFields {...draft} />}</SettingsForm>;
}
