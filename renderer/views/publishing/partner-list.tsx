import { Plus } from 'lucide-react';
import { type ReactElement, useState } from 'react';
import {
  OTHERS,
  type Partner,
  type PartnerState,
  type PublicationOverview,
} from '../../../shared/model/publication.ts';
import { navigate, useRoute } from '../../platform/navigation.ts';
import { Badge } from '../../ui/badge.tsx';
import { Button } from '../../ui/button.tsx';
import { formatRelative } from '../../ui/format.ts';
import { Toolbar } from '../../ui/toolbar.tsx';
import { useNow } from '../../ui/use-now.ts';
import { VirtualList } from '../../ui/virtual-list.tsx';
import { deliveryWords, partnerLookOf } from './labels.ts';
import { PartnerDetail } from './partner-detail.tsx';
import { PartnerForm } from './partner-form.tsx';

interface Client {
  id: string;
  name: string;
  delivery: string;
  partner?: Partner;
}

const ROW_HEIGHT = 32;
const MAX_ROWS = 4.5;

function ClientRow({ client, state }: { client: Client; state?: PartnerState }): ReactElement {
  const { label, tone, icon } = partnerLookOf(state, client.id === OTHERS);
  const now = Math.max(useNow(), state?.lastSuccess ?? 0);
  return (
    <>
      <strong className="partner-name truncate">{client.name}</strong>
      <span className="truncate muted spacer">{client.delivery}</span>
      {state?.lastSuccess && <span className="numeric muted">{formatRelative(state.lastSuccess, now)}</span>}
      {state && (
        <span className="partner-state">
          <Badge tone={tone} icon={icon}>
            {label}
          </Badge>
        </span>
      )}
    </>
  );
}

export function PartnerList({ overview }: { overview: PublicationOverview }): ReactElement {
  const { publication, partners } = overview;
  const [isAdding, setAdding] = useState(false);
  const chosenId = useRoute('publishing').partner;
  const others: Client = publication.open
    ? { id: OTHERS, name: 'Anybody with the address', delivery: 'Pulls without a password' }
    : { id: OTHERS, name: 'Anybody else', delivery: 'Is turned away' };
  const clients = publication.partners
    .map((partner): Client => ({ id: partner.id, name: partner.name, delivery: deliveryWords(partner), partner }))
    .concat(others);
  const selected = clients.find(({ id }) => id === chosenId) ?? clients[0] ?? others;
  const select = (partner: string): void =>
    navigate('publishing', { publication: publication.id, partner }, { replace: true });

  function closeForm(savedId?: string): void {
    setAdding(false);
    if (savedId) select(savedId);
  }

  return (
    <>
      <Toolbar>
        <h3>Partners</h3>
        <span className="spacer" />
        <Button size="small" icon={Plus} onClick={() => setAdding(true)}>
          Add partner
        </Button>
      </Toolbar>
      <div className="partner-list pane" style={{ height: Math.min(clients.length, MAX_ROWS) * ROW_HEIGHT + 1 }}>
        <VirtualList
          label="Partners"
          items={clients}
          keyOf={({ id }) => id}
          rowHeight={ROW_HEIGHT}
          selectedKey={selected.id}
          onSelect={({ id }) => select(id)}
        >
          {(client) => <ClientRow client={client} state={partners[client.id]} />}
        </VirtualList>
      </div>
      <PartnerDetail key={selected.id} overview={overview} name={selected.name} partner={selected.partner} />
      {isAdding && <PartnerForm publication={publication} onClose={closeForm} />}
    </>
  );
}
