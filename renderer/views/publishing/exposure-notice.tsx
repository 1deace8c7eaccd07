import type { ReactElement } from 'react';
import type { PublicationSettings } from '../../../shared/model/publication.ts';
import { Notice } from '../../ui/states.tsx';
import { isLoopback } from './labels.ts';

export function ExposureNotice({
  settings,
  banner,
}: {
  settings: PublicationSettings;
  banner?: boolean;
}): ReactElement | null {
  const { host, open, tls, source } = settings;
  if (isLoopback(host)) return null;
  return (
    <Notice tone="warning" banner={banner}>
      <strong>Other computers can reach this publication.</strong> {open && 'Anybody who has the address can read it. '}
      {!tls && 'Without a server certificate, its content and any password cross the network in the clear. '}
      {source.kind === 'recording' && 'A recording goes out whole, with whatever is marked confidential.'}
    </Notice>
  );
}
