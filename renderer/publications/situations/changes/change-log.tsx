import { useMutation } from '@tanstack/react-query';
import { Download, ScrollText, X } from 'lucide-react';
import { type ReactElement, useEffect, useEffectEvent, useRef, useState } from 'react';
import type { Filter } from '../../../../shared/publications/situations/filter/filter.ts';
import { api, queryClient, unwrap } from '../../../platform/api/client.ts';
import { createCell, useCell } from '../../../platform/cell.ts';
import { download } from '../../../platform/desktop/download.ts';
import { navigate } from '../../../platform/navigation.ts';
import { Button, IconButton } from '../../../ui/button.tsx';
import { Select } from '../../../ui/fields.tsx';
import { formatCount, formatTime, plural } from '../../../ui/format.ts';
import { ButtonMenu, MenuItem } from '../../../ui/menu.tsx';
import { EmptyState, ErrorState, LoadingState } from '../../../ui/states.tsx';
import { toastError } from '../../../ui/toast.tsx';
import { useDebounced } from '../../../ui/use-debounced.ts';
import { VirtualList } from '../../../ui/virtual-list.tsx';
import { travelTo } from '../../../widgets/timeline/time-travel.ts';
import type { SituationsViewModel } from '../view-model.ts';
import { ChangeLine } from './change-line.tsx';
import { type ChangeList, isLogOpen, useChanges } from './use-changes.ts';

type Line = ChangeList['changes'][number];

const PERIODS = [
  { value: '', label: 'Since I last looked' },
  { value: '1', label: 'Last hour' },
  { value: '8', label: 'Last 8 hours' },
  { value: '12', label: 'Last 12 hours' },
  { value: '24', label: 'Last 24 hours' },
  { value: '168', label: 'Last 7 days' },
];
const chosenHours = createCell('');

const keyOf = ({ at, change, supplierId, revision, record, note }: Line): string =>
  [at, change, supplierId, revision, record?.key ?? note].join();

/** Leaving the log counts as having looked, unless it did not show all that was unseen. */
function useNoteLook(filter: Filter, list: ChangeList | undefined, hours: number | undefined): void {
  const note = useEffectEvent(() => {
    if (!list) return;
    const lookedBefore = hours !== undefined && (list.lastLookAt ?? Infinity) < list.look.at - hours * 3_600_000;
    if (lookedBefore) return;
    unwrap(api.changes.look.$put({ json: { filter, look: list.look } })).then(
      () => queryClient.resetQueries({ queryKey: ['changes'] }),
      toastError,
    );
  });
  useEffect(() => () => note(), []);
}

function HandoverMenu(period: { filter: Filter; hours?: number }): ReactElement {
  const { mutate: save, isPending } = useMutation({
    mutationFn: (format: string) => download(api.changes.export.$url(), { ...period, format }),
  });
  return (
    <ButtonMenu
      label="Export for the handover"
      className="record-aside"
      size="small"
      variant="ghost"
      icon={Download}
      busy={isPending}
    >
      <MenuItem hint="commas" onSelect={() => save('csv')}>
        CSV
      </MenuItem>
      <MenuItem hint="semicolons" onSelect={() => save('csv-semicolon')}>
        CSV for a decimal comma
      </MenuItem>
    </ButtonMenu>
  );
}

interface ChangeLogProps {
  model: SituationsViewModel;
  onSelect(key: number | undefined): void;
}

export function ChangeLog({ model, onSelect }: ChangeLogProps): ReactElement {
  const period = useCell(chosenHours);
  const request = { filter: useDebounced(model.filter), hours: Number(period) || undefined };
  const { data, error, refetch, isPlaceholderData } = useChanges(request);
  useNoteLook(request.filter, isPlaceholderData ? undefined : data, request.hours);
  const [selected, setSelected] = useState<string>();
  const pane = useRef<HTMLElement>(null);
  const hasLines = !!data?.total;
  useEffect(() => {
    if (!document.activeElement?.matches('input, select')) pane.current?.querySelector<HTMLElement>('.list')?.focus();
  }, [hasLines]);

  function select(line: Line): void {
    setSelected(keyOf(line));
    onSelect(line.record?.key);
  }
  function activate({ record, supplierId, at, change }: Line): void {
    if (record) travelTo(change === 'cleared' ? at - 1 : at);
    else navigate('suppliers', { supplier: supplierId });
  }
  const nameOf = (id: string): string | undefined =>
    model.suppliers.find(({ supplier }) => supplier.id === id)?.supplier.name;
  const since = data?.lastLookAt
    ? `You last looked at ${formatTime(data.lastLookAt, Date.now(), 'minutes')}.`
    : undefined;
  const wider = !period && <Button onClick={() => chosenHours.set('12')}>Show the last 12 hours</Button>;
  return (
    <section ref={pane} className="pane" aria-label="Changes" aria-busy={!data || isPlaceholderData}>
      <div className="record-list-header row">
        <h2 className="numeric fill">{data ? plural(data.total, 'change') : 'Changes'}</h2>
        <Select aria-label="Period" value={period} options={PERIODS} onChange={chosenHours.set} />
        <IconButton size="small" icon={X} label="Back to the records" onClick={() => isLogOpen.set(false)} />
      </div>
      {error && <ErrorState title="The changes could not be loaded" error={error} onRetry={refetch} />}
      {!error && !data && <LoadingState />}
      {!error && data?.total === 0 && (
        <EmptyState icon={ScrollText} title="Nothing has changed in this view" actions={wider}>
          {since}
        </EmptyState>
      )}
      {!error && data && hasLines && (
        <>
          <VirtualList
            label="Changes"
            items={data.changes}
            keyOf={keyOf}
            rowHeight={66}
            selectedKey={selected}
            onSelect={select}
            onActivate={activate}
          >
            {(line) => (
              <ChangeLine line={{ ...line, unseen: line.unseen && !!period }} supplier={nameOf(line.supplierId)} />
            )}
          </VirtualList>
          <div className="record-list-footer row muted small">
            <span className="truncate">
              {data.total > data.changes.length ? `The latest ${formatCount(data.changes.length)} are listed.` : since}
            </span>
            <HandoverMenu {...request} />
          </div>
        </>
      )}
    </section>
  );
}
