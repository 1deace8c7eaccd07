import { useMutation } from '@tanstack/react-query';
import { Pencil, RefreshCw, Trash2, Zap } from 'lucide-react';
import { type ReactElement, useState } from 'react';
import {
  OTHERS,
  type Partner,
  type PartnerState,
  type PublicationOverview,
} from '../../../shared/model/publication.ts';
import { FAULTS, type Fault } from '../../../shared/model/publishing.ts';
import { api, unwrap } from '../../platform/api/client.ts';
import { Button, IconButton } from '../../ui/button.tsx';
import { confirm } from '../../ui/confirm.tsx';
import { formatCount, formatTime, plural } from '../../ui/format.ts';
import { ButtonMenu, MenuItem, MenuLabel } from '../../ui/menu.tsx';
import { Notice } from '../../ui/states.tsx';
import { toast } from '../../ui/toast.tsx';
import { Toolbar } from '../../ui/toolbar.tsx';
import { AttemptLog } from '../suppliers/exchange-log.tsx';
import { FAULT_LABELS } from './labels.ts';
import { PartnerForm } from './partner-form.tsx';

interface Props {
  overview: PublicationOverview;
  name: string;
  /** Missing for those who pull and are no partner. */
  partner?: Partner;
}

function Judgement({ state, isPushed }: { state: PartnerState; isPushed: boolean }): ReactElement {
  const { problem, faults, judged } = state;
  return (
    <section
      className="judgement"
      aria-label="What we think of this client"
      tabIndex={faults.length > 1 ? 0 : undefined}
    >
      {problem && (
        <Notice banner tone="error">
          <strong>{problem.message}</strong> {problem.remedy}
        </Notice>
      )}
      {faults.map(({ message, remedy, count, lastSeen }) => (
        <Notice key={message + remedy} banner tone="warning">
          <strong>{message}</strong> {remedy}{' '}
          <span className="numeric">
            ({count === 1 ? 'once,' : `${formatCount(count)} times, last`} at {formatTime(lastSeen)})
          </span>
        </Notice>
      ))}
      {!problem && faults.length === 0 && judged > 0 && (
        <Notice banner tone="ok">
          No fault found in {plural(judged, isPushed ? 'acknowledgement' : 'request')}.
        </Notice>
      )}
    </section>
  );
}

export function PartnerDetail({ overview: { publication, partners, status }, name, partner }: Props): ReactElement {
  const [isEditing, setEditing] = useState(false);
  const route = api.publications[':id'].partners[':partnerId'];
  const param = { id: publication.id, partnerId: partner?.id ?? OTHERS };
  const state = partners[param.partnerId];
  const isPushed = partner?.delivery.kind === 'push';
  const isRunning = status === 'publishing';
  const inject = useMutation({
    mutationFn: (fault: Fault) => unwrap(route.fault.$post({ param, json: { name: fault } })),
    onSuccess(_, fault) {
      const met = isPushed ? 'The fault is injected.' : 'Each client meets the fault at its next request.';
      toast(fault === 'skip' ? 'The next message will be skipped.' : met);
    },
  });
  const snapshot = useMutation({ mutationFn: () => unwrap(route.snapshot.$post({ param })) });
  const remove = useMutation({ mutationFn: () => unwrap(route.$delete({ param })) });

  async function askToRemove(): Promise<void> {
    const message = 'It gets nothing more, and its settings and secrets are deleted.';
    if (await confirm({ title: `Remove ${name}?`, message, action: 'Remove', danger: true })) remove.mutate();
  }

  return (
    <section className="pane" aria-label={name}>
      <Toolbar>
        <h3 className="truncate">{name}</h3>
        <span className="spacer" />
        <ButtonMenu label="Inject a fault" size="small" icon={Zap} disabled={!isRunning}>
          {!isPushed && <MenuLabel>For all who pull</MenuLabel>}
          {FAULTS.map((fault) => (
            <MenuItem key={fault} onSelect={() => inject.mutate(fault)}>
              {FAULT_LABELS[fault]}
            </MenuItem>
          ))}
        </ButtonMenu>
        {isPushed && (
          <Button size="small" icon={RefreshCw} disabled={!isRunning} onClick={() => snapshot.mutate()}>
            Send a snapshot
          </Button>
        )}
        {partner && <IconButton icon={Pencil} label={`Edit ${name}`} onClick={() => setEditing(true)} />}
        {partner && <IconButton icon={Trash2} label={`Remove ${name}`} busy={remove.isPending} onClick={askToRemove} />}
      </Toolbar>
      {state && <Judgement state={state} isPushed={isPushed} />}
      <AttemptLog
        queryKey={['publications', param.id, param.partnerId]}
        load={(query) => unwrap(route.attempts.$get({ param, query }))}
      />
      {isEditing && <PartnerForm publication={publication} partner={partner} onClose={() => setEditing(false)} />}
    </section>
  );
}
