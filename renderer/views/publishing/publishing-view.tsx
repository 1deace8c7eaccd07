import '../suppliers/suppliers.css';
import './publishing.css';
import { useQuery } from '@tanstack/react-query';
import { Plus, Send } from 'lucide-react';
import type { ReactElement } from 'react';
import { OTHERS, type PublicationOverview } from '../../../shared/model/publication.ts';
import { api, unwrap } from '../../platform/api/client.ts';
import { navigate, useRoute } from '../../platform/navigation.ts';
import { Button } from '../../ui/button.tsx';
import { plural } from '../../ui/format.ts';
import { Split } from '../../ui/split.tsx';
import { EmptyState, Loaded, LoadingState } from '../../ui/states.tsx';
import { Toolbar } from '../../ui/toolbar.tsx';
import { VirtualList } from '../../ui/virtual-list.tsx';
import { STATUS_LOOKS } from './labels.ts';
import { PublicationDetail } from './publication-detail.tsx';
import { PublicationForm } from './publication-form.tsx';
import { keyOfSource, type SourceChoice, useSources } from './use-sources.ts';

const idOf = ({ publication }: PublicationOverview): string => publication.id;
const select = (publication: string | undefined): void => navigate('publishing', { publication }, { replace: true });

function PublicationRow({
  overview: { publication, status, problem, partners },
}: {
  overview: PublicationOverview;
}): ReactElement {
  const failing = Object.entries(partners).filter(([id, state]) => id !== OTHERS && state.problem).length;
  const { label } = STATUS_LOOKS[status];
  const { tone, icon: Icon } = STATUS_LOOKS[failing > 0 && !problem ? 'withheld' : status];
  const count = publication.partners.length;
  const facts = [label, count > 0 && plural(count, 'partner'), failing > 0 && `${failing} failing`];
  return (
    <>
      <Icon size={16} className="toned" data-tone={tone} aria-hidden />
      <div className="fill">
        <div className="row">
          <strong className="truncate">{publication.name}</strong>
        </div>
        <div className="truncate small muted">{problem?.message ?? facts.filter(Boolean).join(' · ')}</div>
      </div>
    </>
  );
}

function Publications({
  overviews,
  sources,
}: {
  overviews: PublicationOverview[];
  sources: SourceChoice[];
}): ReactElement {
  const { publication: selectedId } = useRoute('publishing');
  const selected = overviews.find((overview) => idOf(overview) === selectedId) ?? overviews[0];
  const add = (label: string): ReactElement | undefined =>
    sources[0] && (
      <Button
        variant="primary"
        icon={Plus}
        onClick={() => navigate('publishing', { publication: selectedId, add: 1 }, { replace: true })}
      >
        {label}
      </Button>
    );
  if (!selected) {
    return (
      <EmptyState icon={Send} title="Nothing is published" actions={add('New publication')}>
        Act as a supplier: play a recording to test a client, or pass a supplier’s live records on.
        {sources.length === 0 && ' First open some files, or add a supplier.'}
      </EmptyState>
    );
  }
  const list = (
    <div className="pane">
      <Toolbar>
        <h2>Publications</h2>
        <span className="spacer" />
        {add('New')}
      </Toolbar>
      <VirtualList
        label="Publications"
        items={overviews}
        keyOf={idOf}
        rowHeight={50}
        selectedKey={idOf(selected)}
        onSelect={(overview) => select(idOf(overview))}
      >
        {(overview) => <PublicationRow overview={overview} />}
      </VirtualList>
    </div>
  );
  const detail = <PublicationDetail key={idOf(selected)} overview={selected} sources={sources} />;
  return (
    <Split
      id="publishing"
      panes={[
        { id: 'list', size: 280, minSize: 220, content: list },
        { id: 'detail', minSize: 600, content: detail },
      ]}
    />
  );
}

export function PublishingView(): ReactElement {
  const { publication, add, recording, supplier } = useRoute('publishing');
  const query = useQuery({ queryKey: ['publications'], queryFn: () => unwrap(api.publications.$get()) });
  const sources = useSources();
  if (!sources) return <LoadingState />;
  const wanted = recording ? `recording ${recording}` : `supplier ${supplier}`;
  const first = sources.find(({ source }) => keyOfSource(source) === wanted) ?? sources[0];
  return (
    <div className="pane">
      <Loaded query={query}>{(overviews) => <Publications overviews={overviews} sources={sources} />}</Loaded>
      {add && first && (
        <PublicationForm first={first.source} sources={sources} onClose={(id) => select(id ?? publication)} />
      )}
    </div>
  );
}
