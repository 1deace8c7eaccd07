import type { ReactElement } from 'react';
import type { TlsFiles } from '../../../../shared/model/supplier.ts';
import type { FieldGroup } from './field-group.ts';
import { PathField } from './inputs.tsx';
import { SecretField } from './secret-fields.tsx';

const LABELS = {
  client: {
    certificate: 'Client certificate',
    passphrase: 'passphrase',
    authority: 'Own certificate authority',
    authorityHint: 'Or the server’s own certificate. Trusted beside the system’s.',
  },
  server: {
    certificate: 'Server certificate',
    passphrase: 'push-passphrase',
    authority: 'Authority of client certificates',
    authorityHint: 'Or the senders’ own certificates. No other sender gets in.',
  },
};

export function TlsFields({ scope, side }: { scope: FieldGroup<TlsFiles>; side: keyof typeof LABELS }): ReactElement {
  const words = LABELS[side];
  return (
    <>
      <div className="field-row">
        <PathField scope={scope} name="certificate" label={words.certificate} hint="The path of a PEM or .p12 file." />
        <PathField scope={scope} name="authority" label={words.authority} hint={words.authorityHint} />
      </div>
      {(scope.value.certificate || scope.value.key) && (
        <div className="field-row">
          <PathField scope={scope} name="key" label="Private key" hint="If it is not in the certificate’s file." />
          <SecretField name={words.passphrase} label="Passphrase" />
        </div>
      )}
    </>
  );
}
