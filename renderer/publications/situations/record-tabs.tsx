import type { ReactElement } from 'react';
import { isJson } from '../../../shared/document/parse.ts';
import type { RecordRevision } from '../../../shared/model/record.ts';
import { createCell, useCell } from '../../platform/cell.ts';
import { navigate } from '../../platform/navigation.ts';
import { Loaded } from '../../ui/states.tsx';
import { Tabs } from '../../ui/tabs.tsx';
import { FindingList } from '../../widgets/findings/finding-list.tsx';
import { XmlFragment } from '../../widgets/xml/xml-fragment.tsx';
import { RecordFields } from './record-fields.tsx';
import { RecordHistory } from './record-history.tsx';
import { RecordOverview, type RecordOverviewProps } from './record-overview.tsx';
import { useRevision } from './use-revision.ts';

/** Kept when another record is selected, and while the timeline passes a moment at which the record was unknown. */
const chosenTab = createCell('summary');

export function RecordTabs({
  history,
  ...overview
}: RecordOverviewProps & { history: RecordRevision[] }): ReactElement {
  const { row } = overview.record;
  const revision = useRevision(row.revision);
  const findings = (
    <Loaded query={revision}>
      {(data) => (
        <FindingList
          findings={data.findings}
          onSelect={({ line, column, path }) => navigate('messages', { message: row.messageId, line, column, path })}
        />
      )}
    </Loaded>
  );
  return (
    <Tabs
      label="Details"
      value={useCell(chosenTab)}
      onChange={chosenTab.set}
      tabs={[
        { id: 'summary', label: 'Summary', content: <RecordOverview {...overview} /> },
        {
          id: 'fields',
          label: 'Fields',
          content: <Loaded query={revision}>{({ xml }) => <RecordFields xml={xml} />}</Loaded>,
        },
        {
          id: 'history',
          label: 'History',
          count: history.length > 1 ? history.length : 0,
          content: <RecordHistory key={row.key} history={history} shown={row} />,
        },
        {
          id: 'xml',
          label: isJson(revision.data?.xml.situation ?? '') ? 'JSON' : 'XML',
          content: <Loaded query={revision}>{({ xml }) => <XmlFragment xml={xml.record} />}</Loaded>,
        },
        { id: 'findings', label: 'Findings', count: revision.data?.findings.length, content: findings },
      ]}
    />
  );
}
