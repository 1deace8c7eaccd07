import { useMutation } from '@tanstack/react-query';
import { Pause, Pencil, Play, RotateCcw, Trash2 } from 'lucide-react';
import { type ReactElement, useState } from 'react';
import type { PublicationOverview } from '../../../shared/model/publication.ts';
import { api, unwrap } from '../../platform/api/client.ts';
import { useSavedViews } from '../../platform/api/use-saved-views.ts';
import { Badge } from '../../ui/badge.tsx';
import { Button, IconButton } from '../../ui/button.tsx';
import { confirm } from '../../ui/confirm.tsx';
import { formatCount, formatTime } from '../../ui/format.ts';
import { Notice } from '../../ui/states.tsx';
import { Toolbar } from '../../ui/toolbar.tsx';
import { CopyButton } from '../suppliers/copy-button.tsx';
import { Figure } from '../suppliers/supplier-detail.tsx';
import { ExposureNotice } from './exposure-notice.tsx';
import { FAULT_LABELS, isLoopback, STATUS_LOOKS } from './labels.ts';
import { PartnerList } from './partner-list.tsx';
import { PublicationForm, settingsOf } from './publication-form.tsx';
import { keyOfSource, type SourceChoice } from './use-sources.ts';

interface Props {
  overview: PublicationOverview;
  sources: SourceChoice[];
}

function Actions({ overview: { publication }, sources }: Props): ReactElement {
  const { id, name, paused, source } = publication;
  const [isEditing, setEditing] = useState(false);
  const [route, param] = [api.publications[':id'], { id }];
  const pause = useMutation({
    mutationFn: () => unwrap(route.$put({ param, json: { ...settingsOf(publication), paused: !paused } })),
  });
  const play = useMutation({ mutationFn: () => unwrap(route.play.$post({ param })) });
  const remove = useMutation({ mutationFn: () => unwrap(route.$delete({ param })) });

  async function askToRemove(): Promise<void> {
    const message = 'Its address stops working for good, and its partners are deleted. Its source stays.';
    if (await confirm({ title: `Remove ${name}?`, message, action: 'Remove', danger: true })) remove.mutate();
  }

  return (
    <>
      {source.kind === 'recording' && !paused && (
        <Button icon={RotateCcw} onClick={() => play.mutate()}>
          Play again
        </Button>
      )}
      <Button icon={paused ? Play : Pause} onClick={() => pause.mutate()}>
        {paused ? 'Start' : 'Stop'}
      </Button>
      <Button icon={Pencil} onClick={() => setEditing(true)}>
        Edit
      </Button>
      <IconButton icon={Trash2} label="Remove" busy={remove.isPending} onClick={askToRemove} />
      {isEditing && (
        <PublicationForm publication={publication} first={source} sources={sources} onClose={() => setEditing(false)} />
      )}
    </>
  );
}

function Figures({ overview: { publication, message }, sources }: Props): ReactElement {
  const { source, host } = publication;
  const views = useSavedViews();
  const name = sources.find((one) => keyOfSource(one.source) === keyOfSource(source))?.name;
  return (
    <dl className="supplier-figures">
      <Figure label={source.kind === 'recording' ? 'Recording' : 'Live records of'}>{name ?? 'removed'}</Figure>
      {source.kind === 'supplier' && source.viewId && (
        <Figure label="Saved view">{views.find(({ id }) => id === source.viewId)?.name ?? 'removed'}</Figure>
      )}
      {message && (
        <Figure label="Published now">
          {message.of === null ? message.name : `Message ${formatCount(message.number)} of ${formatCount(message.of)}`},
          since {formatTime(message.since)}
        </Figure>
      )}
      {source.kind === 'recording' && (
        <Figure label="Times">{source.shiftTimes ? 'Shifted to now' : 'As recorded'}</Figure>
      )}
      {source.kind === 'recording' && source.fault && <Figure label="Fault">{FAULT_LABELS[source.fault.name]}</Figure>}
      <Figure label="Reachable from">{isLoopback(host) ? 'This computer only' : 'The network'}</Figure>
    </dl>
  );
}

export function PublicationDetail({ overview, sources }: Props): ReactElement {
  const { publication, status, problem, url } = overview;
  const { label, tone, icon } = STATUS_LOOKS[status];
  return (
    <section className="pane" aria-label={`Publication ${publication.name}`}>
      <Toolbar>
        <h2 className="truncate">{publication.name}</h2>
        <Badge tone={tone} icon={icon}>
          {label}
        </Badge>
        <span className="spacer" />
        <Actions overview={overview} sources={sources} />
      </Toolbar>
      {problem && (
        <Notice banner tone={tone}>
          <strong>{problem.message}</strong> {problem.remedy}
          {status === 'withheld' && ' Until then, clients are told that there is no current publication.'}
        </Notice>
      )}
      {status === 'elsewhere' && (
        <Notice banner>
          Another DATEX II Viewer on this data folder publishes it, and this one takes over when that ends.
        </Notice>
      )}
      <ExposureNotice settings={publication} banner />
      <div className="supplier-summary stack">
        <Figures overview={overview} sources={sources} />
        <section className="push-address sunken" aria-label="Address to pull from">
          <div className="row">
            <code className="supplier-address">{url}</code>
            <CopyButton label="Copy" text={url} />
          </div>
          <p className="muted small">
            It answers GET and SOAP. Its WSDL is at <code>?wsdl</code>, and <code>metadata.xml</code> lies beside it.
          </p>
        </section>
      </div>
      <PartnerList overview={overview} />
    </section>
  );
}
