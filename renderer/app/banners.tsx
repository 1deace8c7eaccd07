import { useQuery } from '@tanstack/react-query';
import { type ReactElement, useState } from 'react';
import { api, unwrap } from '../api/client.ts';
import { connected } from '../api/events.ts';
import { desktop } from '../desktop/bridge.ts';
import { Button } from '../ui/button.tsx';
import { useCell } from '../ui/cell.ts';
import { Notice } from '../ui/states.tsx';

/** What the user must know in whichever view: that nothing is live, or that the store was damaged. */
export function Banners(): ReactElement {
  const notice = useQuery({ queryKey: ['settings', 'store-notice'], queryFn: () => unwrap(api.storage.notice.$get()) })
    .data?.notice;
  const [dismissed, setDismissed] = useState<string>();
  return (
    <>
      {!useCell(connected) && (
        <Notice tone="error" banner>
          <strong>Not live: the connection to the viewer’s service is lost.</strong> Trying again…
          {!desktop && ' If the service was restarted, open the new address that it printed.'}
        </Notice>
      )}
      {notice && notice !== dismissed && (
        <Notice
          tone="warning"
          banner
          actions={
            <Button size="small" onClick={() => setDismissed(notice)}>
              Dismiss
            </Button>
          }
        >
          {notice}
        </Notice>
      )}
    </>
  );
}
