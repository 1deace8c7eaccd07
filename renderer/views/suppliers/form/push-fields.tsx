import type { ReactElement } from 'react';
import type { PushSource, ReplyAs, TlsFiles } from '../../../../shared/model/supplier.ts';
import { Field, Select } from '../../../ui/fields.tsx';
import { Notice } from '../../../ui/states.tsx';
import { asPull } from './draft.ts';
import { type FieldGroup, within } from './field-group.ts';
import { LinesField, NumberField, TextField } from './inputs.tsx';
import { AddressFields, AdvancedPullFields } from './pull-fields.tsx';
import { SecretField } from './secret-fields.tsx';
import { TlsFields } from './tls-fields.tsx';

interface Props {
  scope: FieldGroup<PushSource>;
}

const HOSTS = [
  { value: '127.0.0.1', label: 'This computer only' },
  { value: '0.0.0.0', label: 'Every network (IPv4)' },
  { value: '::', label: 'Every network (IPv4 and IPv6)' },
];
const SNAPSHOT_KINDS = [
  { value: '', label: 'Wait for the supplier’s next snapshot' },
  { value: 'http', label: 'Pull a snapshot by HTTP' },
  { value: 'soap', label: 'Pull a snapshot by SOAP' },
] as const;

export function ListenFields<Value extends { host: string; port: number }>({
  scope,
}: {
  scope: FieldGroup<Value>;
}): ReactElement {
  const { host, port } = scope.value;
  const hosts = HOSTS.some(({ value }) => value === host) ? HOSTS : [...HOSTS, { value: host, label: host }];
  return (
    <div className="field-row">
      <Field label="Listen on">
        <Select value={host} options={hosts} onChange={(value) => scope.set({ host: value } as Partial<Value>)} />
      </Field>
      <NumberField
        scope={{ ...scope, value: { ...scope.value, port: port || undefined } }}
        name="port"
        label="Port"
        placeholder="Any free port, then kept"
      />
    </div>
  );
}

export function ReceiverFields({ scope }: Props): ReactElement {
  const { host, user, tls } = scope.value;
  return (
    <>
      <ListenFields scope={scope} />
      {host !== '127.0.0.1' && !tls && (
        <Notice tone="warning">
          Without a server certificate (under Advanced) the address and any password cross the network in the clear.
        </Notice>
      )}
      <NumberField
        scope={scope}
        name="keepAliveSeconds"
        label="Keep-alive period (seconds)"
        placeholder="Not watched"
        hint="Longer silence marks the supplier as out of sync."
      />
      <div className="field-row">
        <TextField
          scope={scope}
          name="user"
          label="User name"
          placeholder="None needed"
          hint="For Basic authentication by the sender."
        />
        {user && <SecretField name="push-password" label="Password" />}
      </div>
    </>
  );
}

export function AdvancedReceiverFields({ scope }: Props): ReactElement {
  const { allow = [], tls = {}, replyAs = {} } = scope.value;
  const us = within<PushSource, 'replyAs', Partial<ReplyAs>>(scope, 'replyAs', replyAs);
  return (
    <>
      <LinesField
        scope={scope}
        name="allow"
        label="Allowed senders"
        placeholder="Anybody who has the address"
        hint="IP addresses or ranges such as 10.0.0.0/8, one a line."
        initial={allow.join('\n')}
        read={(text) => text.split(/[\s,;]+/).filter(Boolean)}
      />
      <TlsFields scope={within<PushSource, 'tls', TlsFiles>(scope, 'tls', tls)} side="server" />
      <div className="field-row">
        <TextField
          scope={us}
          name="nationalIdentifier"
          label="Our identifier in replies"
          placeholder="None agreed"
          hint="The one that the supplier knows you by."
        />
        <TextField scope={us} name="country" label="Our country" placeholder="None" hint="Two letters, such as nl." />
      </div>
    </>
  );
}

export function RecoveryFields({ scope, supplierId }: Props & { supplierId?: string }): ReactElement {
  const { snapshot } = scope.value;
  const pulled = snapshot && within(scope, 'snapshot', snapshot);
  return (
    <>
      <Field label="When out of sync" hint="A version 3 supplier is also asked for a snapshot in our replies.">
        <Select
          value={snapshot?.kind ?? ''}
          options={SNAPSHOT_KINDS}
          onChange={(kind) => scope.set({ snapshot: kind ? asPull(snapshot, kind) : undefined })}
        />
      </Field>
      {pulled && <AddressFields scope={pulled} supplierId={supplierId} label="Snapshot address" />}
      {pulled && <AdvancedPullFields scope={pulled} />}
    </>
  );
}
