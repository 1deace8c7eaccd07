import type { ReactElement } from 'react';
import type { UpdateSetting } from '../../../../shared/model/message.ts';
import { isRecorded } from '../../../../shared/model/recording.ts';
import type { SupplierSettings } from '../../../../shared/model/supplier.ts';
import { useSchemaSets } from '../../../platform/api/use-schema-sets.ts';
import { Field, Select } from '../../../ui/fields.tsx';
import type { FieldGroup } from './field-group.ts';
import { FlagField, LinesField, PathField, TextField } from './inputs.tsx';

const UPDATES = [
  { value: 'auto', label: 'What the message says' },
  { value: 'snapshot', label: 'All of the supplier’s records' },
  { value: 'situation', label: 'The situations it carries' },
  { value: 'record', label: 'The records it carries' },
] as const;
const TIME_ZONES = Intl.supportedValuesOf('timeZone').filter((zone) => zone.startsWith('Europe/'));
const SYSTEMS = [
  'EPSG:31370',
  'EPSG:2154',
  'EPSG:28992',
  'EPSG:27700',
  'EPSG:25832',
  'EPSG:25833',
  'EPSG:4647',
  'EPSG:5650',
  'EPSG:3006',
  'EPSG:3067',
];

const linesOf = (text: string): string[] => text.split('\n').flatMap((line) => line.trim() || []);

export function UpdatesField(props: { value?: UpdateSetting; onChange(value: UpdateSetting): void }): ReactElement {
  return (
    <Field label="A delivery replaces" hint="Records that it replaces and leaves out end.">
      <Select value={props.value ?? 'auto'} options={UPDATES} onChange={props.onChange} />
    </Field>
  );
}

export function ReadingFields({ scope }: { scope: FieldGroup<SupplierSettings> }): ReactElement {
  const { updates, schemaSet = '' } = scope.value;
  const isLive = !isRecorded(scope.value);
  const names = new Set(['', ...(useSchemaSets().data ?? []).map(({ name }) => name), schemaSet]);
  const sets = [...names].map((value) => ({ value, label: value || 'The highest version that fits' }));
  return (
    <>
      <div className="field-row">
        {isLive && <UpdatesField value={updates} onChange={(value) => scope.set({ updates: value })} />}
        <Field label="Schema" hint="Import a supplier’s profile under Settings.">
          <Select value={schemaSet} options={sets} onChange={(value) => scope.set({ schemaSet: value || undefined })} />
        </Field>
      </div>
      <div className="field-row">
        <TextField
          scope={scope}
          name="timeZone"
          label="Time zone"
          placeholder="That of the supplier’s country"
          hint="For times without an offset, and periods."
          suggestions={TIME_ZONES}
        />
        <TextField
          scope={scope}
          name="crs"
          label="Coordinate system"
          placeholder="As the message says"
          hint="For metres that name no system."
          suggestions={SYSTEMS}
        />
      </div>
      <FlagField scope={scope} name="longitudeFirst" label="Lines give longitude before latitude" />
      <FlagField
        scope={scope}
        name="timesDecide"
        label="Let the times decide"
        hint="For a supplier that marks records active when they are over or have not begun."
      />
      <LinesField
        scope={scope}
        name="endPrefixes"
        label="A record has ended when its comment starts with"
        hint="One text a line, for a supplier that revokes in words."
        initial={scope.value.endPrefixes?.join('\n') ?? ''}
        read={linesOf}
      />
      {isLive && (
        <PathField
          scope={scope}
          name="saveTo"
          label="Save each message to a folder"
          placeholder="Only in the archive"
          folder
        />
      )}
    </>
  );
}
