import type { ReactElement } from 'react';
import {
  DEFAULT_KEEP_ALIVE_SECONDS,
  type Partner,
  type PartnerSettings,
  type Publication,
  type PullDelivery,
  type PushDelivery,
  partnerSettingsSchema,
  UPDATE_MODES,
} from '../../../shared/model/publication.ts';
import type { TlsFiles } from '../../../shared/model/supplier.ts';
import { api, unwrap } from '../../platform/api/client.ts';
import { Field, Segmented, Select } from '../../ui/fields.tsx';
import { Notice } from '../../ui/states.tsx';
import { type FieldGroup, within } from '../suppliers/form/field-group.ts';
import { LinesField, NumberField, PathField, TextField } from '../suppliers/form/inputs.tsx';
import { SecretField } from '../suppliers/form/secret-fields.tsx';
import { TlsFields } from '../suppliers/form/tls-fields.tsx';
import { FormDialog, MoreFields } from './form-dialog.tsx';
import { isLoopback, UPDATE_LABELS } from './labels.ts';
import { useForm } from './use-form.ts';

interface Props {
  publication: Publication;
  /** Missing for a new one. */
  partner?: Partner;
  onClose(savedId?: string): void;
}

const KINDS = [
  { value: 'push', label: 'We push to it' },
  { value: 'pull', label: 'It pulls from us' },
] as const;
const NEW = { push: { kind: 'push', url: '' }, pull: { kind: 'pull' } } as const;
const UPDATES = UPDATE_MODES.map((value) => ({ value, label: UPDATE_LABELS[value] }));

const urlOf = ({ delivery }: PartnerSettings): URL | null =>
  delivery.kind === 'push' ? URL.parse(delivery.url) : null;

function LoginFields({ scope }: { scope: FieldGroup<{ user?: string }> }): ReactElement {
  return (
    <div className="field-row">
      <TextField scope={scope} name="user" label="User name" hint="For Basic authentication." />
      {scope.value.user && <SecretField name="password" label="Password" />}
    </div>
  );
}

function PushFields({ scope, isRecording }: { scope: FieldGroup<PushDelivery>; isRecording: boolean }): ReactElement {
  const { url, updates = isRecording ? '' : 'snapshot', tls } = scope.value;
  const target = URL.parse(url);
  const isLocal = !target || target.hostname === 'localhost' || isLoopback(target.hostname.replace(/[[\]]/g, ''));
  return (
    <>
      <TextField
        scope={scope}
        name="url"
        label="Address"
        placeholder="https://…"
        hint="Of its push service."
        required
      />
      {!isLocal && (isRecording || target.protocol === 'http:') && (
        <Notice tone="warning">
          {target.protocol === 'http:' &&
            'Without https, the content and any password cross the network in the clear. '}
          {isRecording && 'A recording goes out whole, with whatever is marked confidential.'}
        </Notice>
      )}
      <Field label="Send">
        <Select
          value={updates}
          options={isRecording ? [{ value: '', label: 'The messages as recorded' }, ...UPDATES] : UPDATES}
          onChange={(value) => scope.set({ updates: value || undefined })}
        />
      </Field>
      <div className="field-row">
        <NumberField scope={scope} name="periodSeconds" label="Period (seconds)" placeholder="On occurrence" />
        <NumberField
          scope={scope}
          name="keepAliveSeconds"
          label="Keep-alive (seconds)"
          placeholder={`${DEFAULT_KEEP_ALIVE_SECONDS}; 0 for none`}
        />
      </div>
      <LoginFields scope={scope} />
      <MoreFields title="Certificates" open={Boolean(tls)}>
        <TlsFields scope={within<PushDelivery, 'tls', TlsFiles>(scope, 'tls', tls ?? {})} side="client" />
      </MoreFields>
    </>
  );
}

function PullFields({ scope }: { scope: FieldGroup<PullDelivery> }): ReactElement {
  return (
    <>
      <LoginFields scope={scope} />
      <PathField
        scope={scope}
        name="certificate"
        label="Its client certificate"
        hint="The path of a PEM file. The publication then needs a server certificate."
      />
      <LinesField
        scope={scope}
        name="allow"
        label="Allowed addresses"
        placeholder="Any"
        hint="IP addresses or ranges such as 10.0.0.0/8, one a line."
        initial={scope.value.allow?.join('\n') ?? ''}
        read={(text) => text.split(/[\s,;]+/).filter(Boolean)}
      />
    </>
  );
}

export function PartnerForm({ publication, partner, onClose }: Props): ReactElement {
  const { id } = publication;
  const { partners } = api.publications[':id'];
  const suggestName = (draft: PartnerSettings): string => urlOf(draft)?.host ?? draft.delivery.user ?? '';
  const form = useForm<PartnerSettings>({
    schema: partnerSettingsSchema,
    initial: { name: partner?.name ?? '', delivery: partner?.delivery ?? NEW.push },
    owner: partner ? { id, partnerId: partner.id } : {},
    keptSecrets: (draft) =>
      partner && urlOf(partner)?.origin === urlOf(draft)?.origin ? ['password', 'passphrase'] : [],
    suggestName,
    async save(json) {
      const request = partner
        ? partners[':partnerId'].$put({ param: { id, partnerId: partner.id }, json })
        : partners.$post({ param: { id }, json });
      return (await unwrap(request)).id;
    },
    onSaved: onClose,
  });
  const { scope } = form;
  const { delivery } = scope.value;
  const title = partner ? `Edit ${partner.name}` : 'Add partner';
  return (
    <FormDialog title={title} action={partner ? 'Save' : 'Add'} form={form} onClose={() => onClose()}>
      <div className="row">
        <Segmented
          label="Delivery"
          value={delivery.kind}
          options={KINDS}
          onChange={(kind) => scope.set({ delivery: NEW[kind] })}
        />
      </div>
      <TextField scope={scope} name="name" label="Name" placeholder={suggestName(scope.value)} required />
      {delivery.kind === 'push' ? (
        <PushFields scope={within(scope, 'delivery', delivery)} isRecording={publication.source.kind === 'recording'} />
      ) : (
        <PullFields scope={within(scope, 'delivery', delivery)} />
      )}
    </FormDialog>
  );
}
