import { useQuery } from '@tanstack/react-query';
import { type ReactElement, useState } from 'react';
import { api, unwrap } from '../platform/api/client.ts';
import { connected } from '../platform/api/events.ts';
import { useCell } from '../platform/cell.ts';
import { desktop } from '../platform/desktop/bridge.ts';
import { navigate } from '../platform/navigation.ts';
import { Notice } from '../ui/states.tsx';

/** What the user must know in whichever view: that nothing is live or being stored, or that the store was damaged. */
export function Banners(): ReactElement {
  const { notice, writeFault, hasUnsavedSettings, catchUp, isPolledElsewhere } =
    useQuery({ queryKey: ['settings', 'store-notice'], queryFn: () => unwrap(api.storage.notice.$get()) }).data ?? {};
  const [dismissed, setDismissed] = useState<string>();
  return (
    <>
      {!useCell(connected) && (
        <Notice tone="error" banner>
          <strong>Not live: the connection to the viewer’s service is lost.</strong> Trying again…
          {!desktop && ' If the service was restarted, open the new address that it printed.'}
        </Notice>
      )}
      {catchUp === 'running' && (
        <Notice tone="warning" banner>
          <strong>Not up to date yet: archived messages are being applied.</strong> Records may be missing or may have
          ended. Polling starts afterwards.
        </Notice>
      )}
      {catchUp === 'failed' && (
        <Notice tone="error" banner>
          <strong>Archived messages could not be applied, so records may be missing or may have ended.</strong> The log
          names the cause. Restart the viewer to try again.
        </Notice>
      )}
      {isPolledElsewhere && (
        <Notice tone="info" banner>
          <strong>Another DATEX II Viewer polls and receives for this data folder.</strong> This one shows its
          deliveries, and takes over when it ends.
        </Notice>
      )}
      {writeFault === 'full' && (
        <Notice
          tone="error"
          banner
          action={{ children: 'Free space…', onClick: () => navigate('settings', { section: 'storage' }) }}
        >
          <strong>The disk is full: new messages are not stored, so the map falls behind.</strong> You can read and
          export. Deliveries go on once there is room.
          {hasUnsavedSettings && ' Your changed settings are in force, and will be saved then.'}
        </Notice>
      )}
      {writeFault === 'read-only' && (
        <Notice tone="warning" banner>
          <strong>The data folder is read-only, so this viewer stores no new messages.</strong> You can read and export
          what it holds.
        </Notice>
      )}
      {notice && notice !== dismissed && (
        <Notice tone="warning" banner action={{ children: 'Dismiss', onClick: () => setDismissed(notice) }}>
          {notice}
        </Notice>
      )}
    </>
  );
}
