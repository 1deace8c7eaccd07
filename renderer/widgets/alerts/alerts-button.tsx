import './alerts.css';
import { useMutation, useQuery } from '@tanstack/react-query';
import { Bell, BellRing, Check, CircleCheck, Plus, RadioTower, Siren, TrendingUp } from 'lucide-react';
import { type ReactElement, useEffect, useState } from 'react';
import type { Alert } from '../../../electron/outputs/alerts/alert.ts';
import { api, unwrap } from '../../platform/api/client.ts';
import { navigate, openRoute } from '../../platform/navigation.ts';
import { useKeys } from '../../platform/shortcuts.ts';
import { Badge } from '../../ui/badge.tsx';
import { Button, IconButton } from '../../ui/button.tsx';
import { formatTime, plural } from '../../ui/format.ts';
import { Popover } from '../../ui/popover.tsx';
import { EmptyState } from '../../ui/states.tsx';
import { Tabs } from '../../ui/tabs.tsx';
import { travelTo } from '../timeline/time-travel.ts';
import { AlertSources } from './alert-sources.tsx';
import { useAnnouncements } from './announce.ts';

const ICONS = {
  entered: Siren,
  worsened: TrendingUp,
  'supplier-failing': RadioTower,
  'supplier-stale': RadioTower,
  'supplier-recovered': CircleCheck,
};

interface AlertListProps {
  alerts: Alert[];
  onOpen(alert: Alert): void;
  onAcknowledge(alerts: Alert[]): void;
}

function AlertList({ alerts, onOpen, onAcknowledge }: AlertListProps): ReactElement {
  if (alerts.length === 0) {
    return (
      <EmptyState icon={Bell} title="No alerts">
        A supplier alerts you when it fails or is in doubt. Choose New alert to hear of accidents or closures.
      </EmptyState>
    );
  }
  return (
    <ul className="alert-list" aria-label="Alerts">
      {alerts.map((alert) => {
        const Icon = ICONS[alert.cause];
        return (
          <li key={alert.id} className="row" data-cause={alert.cause} data-waiting={!alert.acknowledged}>
            <Icon size={16} aria-hidden />
            <button type="button" className="alert-text fill" onClick={() => onOpen(alert)}>
              <strong>
                {alert.title} {alert.clearedAt && <Badge tone="ok">{`Cleared ${formatTime(alert.clearedAt)}`}</Badge>}
              </strong>
              <span className="muted small">{`${formatTime(alert.at)} · ${alert.body}`}</span>
            </button>
            {!alert.acknowledged && (
              <IconButton icon={Check} label="Acknowledge" onClick={() => onAcknowledge([alert])} />
            )}
          </li>
        );
      })}
    </ul>
  );
}

export function AlertsButton(): ReactElement {
  const [open, setOpen] = useState(false);
  const { data } = useQuery({ queryKey: ['alerts'], queryFn: () => unwrap(api.alerts.$get()) });
  const { mutate: acknowledge } = useMutation({
    mutationFn: (alerts: Alert[]) =>
      unwrap(api.alerts.acknowledge.$post({ json: { ids: alerts.map(({ id }) => id) } })),
  });
  const alerts = data?.alerts ?? [];
  const waiting = alerts.filter(({ acknowledged }) => !acknowledged);

  function show(alert: Alert): void {
    setOpen(false);
    acknowledge([alert]);
    travelTo(null);
    openRoute(alert.hash);
  }

  function startNew(): void {
    setOpen(false);
    navigate('situations', { alert: 'new', recording: undefined });
  }

  useAnnouncements(data?.alerts, show);
  useKeys({ a: () => setOpen(true) });
  useEffect(() => {
    document.title = `${waiting.length ? `(${waiting.length}) ` : ''}DATEX II Viewer`;
  }, [waiting.length]);

  return (
    <Popover
      label="Alerts"
      className="alerts"
      align="end"
      open={open}
      onOpenChange={setOpen}
      trigger={
        <Button variant={waiting.length ? 'danger' : 'ghost'} icon={waiting.length ? BellRing : Bell}>
          {waiting.length ? plural(waiting.length, 'alert') : 'Alerts'}
        </Button>
      }
    >
      <Tabs
        label="Alerts"
        actions={
          <>
            {waiting.length > 0 && (
              <Button size="small" onClick={() => acknowledge(waiting)}>
                Acknowledge all
              </Button>
            )}
            <Button size="small" icon={Plus} onClick={startNew}>
              New alert
            </Button>
          </>
        }
        tabs={[
          {
            id: 'list',
            label: 'Raised',
            count: waiting.length,
            content: <AlertList alerts={alerts} onOpen={show} onAcknowledge={acknowledge} />,
          },
          { id: 'sources', label: 'Alert me', content: <AlertSources mutedSuppliers={data?.mutedSuppliers ?? []} /> },
        ]}
      />
    </Popover>
  );
}
