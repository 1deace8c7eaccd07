import { type ReactElement, useState } from 'react';
import {
  type Publication,
  type PublicationSettings,
  publicationSettingsSchema,
} from '../../../shared/model/publication.ts';
import { FAULTS, type PlayOptions } from '../../../shared/model/publishing.ts';
import type { TlsFiles } from '../../../shared/model/supplier.ts';
import { api, unwrap } from '../../platform/api/client.ts';
import { useSavedViews } from '../../platform/api/use-saved-views.ts';
import { Checkbox, Field, Select } from '../../ui/fields.tsx';
import { type FieldGroup, within } from '../suppliers/form/field-group.ts';
import { FlagField, NumberField, PathField, TextField } from '../suppliers/form/inputs.tsx';
import { ListenFields } from '../suppliers/form/push-fields.tsx';
import { SecretField } from '../suppliers/form/secret-fields.tsx';
import { ExposureNotice } from './exposure-notice.tsx';
import { FormDialog, MoreFields } from './form-dialog.tsx';
import { FAULT_LABELS } from './labels.ts';
import { useForm } from './use-form.ts';
import { keyOfSource, type SourceChoice } from './use-sources.ts';

interface Props {
  /** Missing for a new one, which starts with `first`. */
  publication?: Publication;
  first: PublicationSettings['source'];
  sources: SourceChoice[];
  onClose(savedId?: string): void;
}

const FAULT_OPTIONS = [
  { value: '', label: 'None' } as const,
  ...FAULTS.map((value) => ({ value, label: FAULT_LABELS[value] })),
];
const PACES = [
  { value: 'steady', label: 'At a steady pace' },
  { value: 'recorded', label: 'By the recorded times' },
] as const;

export const settingsOf = (publication: Publication): PublicationSettings =>
  publicationSettingsSchema.strip().parse(publication);

function PlayFields({ scope }: { scope: FieldGroup<PlayOptions> }): ReactElement {
  const [pace, setPace] = useState<'steady' | 'recorded'>(scope.value.speed ? 'recorded' : 'steady');

  function choose(next: typeof pace): void {
    setPace(next);
    scope.set({ everySeconds: undefined, speed: next === 'recorded' ? 1 : undefined });
  }

  return (
    <>
      <div className="field-row">
        <Field label="Play">
          <Select value={pace} options={PACES} onChange={choose} />
        </Field>
        {pace === 'steady' ? (
          <NumberField scope={scope} name="everySeconds" label="Seconds between messages" placeholder="10" />
        ) : (
          <NumberField scope={scope} name="speed" label="Times as fast" />
        )}
      </div>
      <FlagField
        scope={scope}
        name="shiftTimes"
        label="Shift its times to now"
        hint="Otherwise each message goes out byte for byte."
      />
    </>
  );
}

function FaultFields({ scope }: { scope: FieldGroup<PlayOptions> }): ReactElement {
  const { fault } = scope.value;
  return (
    <div className="field-row">
      <Field label="Fault to inject">
        <Select
          value={fault?.name ?? ''}
          options={FAULT_OPTIONS}
          onChange={(name) => scope.set({ fault: name ? { ...fault, name } : undefined })}
        />
      </Field>
      {fault && <NumberField scope={within(scope, 'fault', fault)} name="message" label="At message" placeholder="2" />}
    </div>
  );
}

function ViewField({ scope }: { scope: FieldGroup<{ viewId?: string }> }): ReactElement {
  const { viewId = '' } = scope.value;
  const views = [{ id: '', name: 'All its live records' }, ...useSavedViews()];
  const gone = views.some(({ id }) => id === viewId) ? [] : [{ id: viewId, name: 'A view that was removed' }];
  return (
    <Field label="Saved view" hint="What is marked confidential or internal is always left out.">
      <Select
        value={viewId}
        options={[...views, ...gone].map(({ id, name }) => ({ value: id, label: name }))}
        onChange={(id) => scope.set({ viewId: id || undefined })}
      />
    </Field>
  );
}

export function PublicationForm({ publication, first, sources, onClose }: Props): ReactElement {
  const id = publication?.id;
  const choiceOf = (key: string): SourceChoice | undefined => sources.find((one) => keyOfSource(one.source) === key);
  const suggestName = (draft: PublicationSettings): string => choiceOf(keyOfSource(draft.source))?.name ?? '';
  const form = useForm<PublicationSettings>({
    schema: publicationSettingsSchema,
    initial: publication
      ? settingsOf(publication)
      : { name: '', source: first, host: '127.0.0.1', port: 0, open: true },
    owner: { id },
    keptSecrets: () => ['push-passphrase'],
    suggestName,
    async save(json) {
      const request = id ? api.publications[':id'].$put({ param: { id }, json }) : api.publications.$post({ json });
      return (await unwrap(request)).publication.id;
    },
    onSaved: onClose,
  });
  const { scope } = form;
  const { source, tls, open, soapWrapper } = scope.value;
  const key = keyOfSource(source);
  const options = sources.map(({ name, source: one }) => ({
    value: keyOfSource(one),
    label: `${one.kind === 'recording' ? 'Recording' : 'Live'}: ${name}`,
  }));
  const play =
    source.kind === 'recording'
      ? within<PublicationSettings, 'source', PlayOptions>(scope, 'source', source)
      : undefined;
  const server = within<PublicationSettings, 'tls', TlsFiles>(scope, 'tls', tls ?? {});
  const title = publication ? `Edit ${publication.name}` : 'New publication';
  return (
    <FormDialog title={title} action={id ? 'Save' : 'Publish'} form={form} onClose={() => onClose()}>
      <div className="field-row">
        <Field label="Source">
          <Select
            value={key}
            options={choiceOf(key) ? options : [...options, { value: key, label: 'One that was removed' }]}
            onChange={(next) => scope.set({ source: choiceOf(next)?.source ?? source })}
          />
        </Field>
        <TextField scope={scope} name="name" label="Name" placeholder={suggestName(scope.value)} required />
      </div>
      {play && <PlayFields key={key} scope={play} />}
      {source.kind === 'supplier' && <ViewField scope={within(scope, 'source', source)} />}
      <ListenFields scope={scope} />
      <ExposureNotice settings={scope.value} />
      <MoreFields title="Advanced" open={Boolean(tls || soapWrapper || !open || play?.value.fault)}>
        {play && <FaultFields scope={play} />}
        <Checkbox
          label="Anybody who has the address may pull"
          hint="Adding a partner that pulls turns this off."
          checked={open}
          onChange={(checked) => scope.set({ open: checked })}
        />
        <FlagField scope={scope} name="soapWrapper" label="Answer a GET with a SOAP envelope too" />
        <PathField
          scope={server}
          name="certificate"
          label="Server certificate"
          hint="For HTTPS. The path of a PEM or .p12 file."
        />
        {tls && (
          <div className="field-row">
            <PathField scope={server} name="key" label="Private key" hint="If it is not in the certificate’s file." />
            <SecretField name="push-passphrase" label="Passphrase" />
          </div>
        )}
      </MoreFields>
    </FormDialog>
  );
}
