import { useQuery } from '@tanstack/react-query';
import type { ReactElement } from 'react';
import { routeTo } from '../../../shared/contract/route.ts';
import { parsePiece } from '../../../shared/document/parse.ts';
import type { CarriedRecord } from '../../../shared/model/message.ts';
import type { RecordDifference } from '../../../shared/reports/compare/records.ts';
import { queryClient, unwrap } from '../../platform/api/client.ts';
import { Loaded } from '../../ui/states.tsx';
import { RecordComparison } from '../../widgets/compare/record-comparison.tsx';
import { XmlFragment } from '../../widgets/xml/xml-fragment.tsx';
import { createXmlText } from '../../widgets/xml/xml-text.ts';
import { messageApi, pageHolding, pageQuery } from './queries.ts';

export type MessagePair = [earlierId: string, laterId: string];

/** A record's element, cut from the one page of its message that holds it. */
async function xmlOf(id: string, { spot }: CarriedRecord): Promise<string> {
  const { pages } = await unwrap(messageApi.$get({ param: { id } }));
  const page = pageHolding(pages, spot);
  const xmlText = createXmlText((await queryClient.fetchQuery(pageQuery(id, page))).text, { start: pages[page] });
  const rest = xmlText.text.slice(xmlText.offsetOf(spot));
  return rest.slice(0, parsePiece(rest, 'situationRecord')?.end);
}

export function DifferenceDetail({
  pair,
  difference,
}: {
  pair: MessagePair;
  difference: RecordDifference;
}): ReactElement {
  const sides = [
    { name: 'earlier', message: pair[0], record: difference.before },
    { name: 'later', message: pair[1], record: difference.after },
  ].flatMap(({ record, ...side }) => (record ? [{ ...side, record }] : []));
  const versions = useQuery({
    queryKey: ['message-records', sides],
    queryFn: () => Promise.all(sides.map(({ message, record }) => xmlOf(message, record))),
  });
  return (
    <div className="pane">
      <p className="difference-counts row wrap small">
        {sides.map(({ name, message, record: { version, spot } }) => (
          <a key={name} href={routeTo('messages', { message, line: spot.line, column: spot.column })}>
            {`Show in the ${name} message${version && ` (version ${version})`}`}
          </a>
        ))}
      </p>
      <Loaded query={versions}>
        {([first = '', second]) =>
          second ? <RecordComparison before={first} after={second} /> : <XmlFragment xml={first} />
        }
      </Loaded>
    </div>
  );
}
