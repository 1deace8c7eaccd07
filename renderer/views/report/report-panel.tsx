import './report.css';
import { useMutation, useQuery } from '@tanstack/react-query';
import { FileText, RefreshCw, X } from 'lucide-react';
import { type ReactElement, type ReactNode, useState } from 'react';
import type { DefectNote, SupplierReport } from '../../../shared/reports/supplier/model.ts';
import { api, queryClient, unwrap } from '../../platform/api/client.ts';
import { download } from '../../platform/desktop/download.ts';
import { Button } from '../../ui/button.tsx';
import { ImportButton } from '../../ui/import-button.tsx';
import { ButtonMenu, MenuItem } from '../../ui/menu.tsx';
import { Loaded } from '../../ui/states.tsx';
import { Toolbar } from '../../ui/toolbar.tsx';
import { type Period, PeriodPopover } from '../messages/message-filters.tsx';
import { ReportContent } from './report-content.tsx';

const reportApi = api.reports.suppliers[':id'];

const FILES = [
  { format: 'html', label: 'Report to send or print', hint: 'HTML' },
  { format: 'evidence', label: 'Report with its evidence', hint: 'zip' },
  { format: 'text', label: 'Text for an e-mail', hint: 'txt' },
  { format: 'json', label: 'Defects and outages as data', hint: 'JSON' },
];

interface ReportPanelProps {
  supplierId: string;
  period: Period;
  onPeriod(period: Period): void;
  /** The start of the toolbar. */
  children: ReactNode;
}

export function ReportPanel({ supplierId: id, period, onPeriod, children }: ReportPanelProps): ReactElement {
  const [chosen, setChosen] = useState<{ id: string; file?: File }>();
  const baseline = chosen?.id === id ? chosen.file : undefined;
  const setBaseline = (file: File | undefined): void => setChosen({ id, file });
  const request = async (): Promise<Period & { baseline?: string }> => ({
    ...period,
    baseline: await baseline?.text(),
  });
  // No event renews it: a report must not change under the hand of whoever is annotating it.
  const queryKey = ['supplier-report', id, period, baseline?.name, baseline?.lastModified];
  const report = useQuery({
    queryKey,
    queryFn: async ({ signal }) =>
      unwrap(reportApi.preview.$post({ param: { id }, json: await request() }, { init: { signal } })),
    gcTime: 0,
  });
  const save = useMutation({
    mutationFn: async (format: string) => download(reportApi.$url({ param: { id } }), { ...(await request()), format }),
  });
  const show = (defectId: string, json: DefectNote): unknown =>
    queryClient.setQueryData<SupplierReport>(
      queryKey,
      (shown) =>
        shown && { ...shown, defects: shown.defects.map((one) => (one.id === defectId ? { ...one, ...json } : one)) },
    );
  const annotate = useMutation({
    mutationFn: ({ defectId, json }: { defectId: string; json: DefectNote }) =>
      unwrap(reportApi.defects[':defectId'].$put({ param: { id, defectId }, json })),
    onMutate: ({ defectId, json }) => show(defectId, json),
    onError: () => report.refetch(),
  });
  return (
    <div className="pane">
      <Toolbar>
        {children}
        <PeriodPopover period={period} onChange={onPeriod} />
        <span className="spacer" />
        {baseline ? (
          <Button icon={X} title="Stop comparing" onClick={() => setBaseline(undefined)}>
            <span className="truncate report-baseline">Baseline: {baseline.name}</span>
          </Button>
        ) : (
          <ImportButton
            label="Compare with an earlier report"
            accept=".html,.json"
            busy={false}
            onFiles={([file]) => setBaseline(file)}
          />
        )}
        <Button icon={RefreshCw} busy={report.isFetching} onClick={() => report.refetch()}>
          Update
        </Button>
        <ButtonMenu label="Save report" icon={FileText} busy={save.isPending} disabled={!report.data}>
          {FILES.map(({ format, label, hint }) => (
            <MenuItem key={format} hint={hint} onSelect={() => save.mutate(format)}>
              {label}
            </MenuItem>
          ))}
        </ButtonMenu>
      </Toolbar>
      <Loaded query={report}>
        {(data) => <ReportContent report={data} onAnnotate={(defectId, json) => annotate.mutate({ defectId, json })} />}
      </Loaded>
    </div>
  );
}
