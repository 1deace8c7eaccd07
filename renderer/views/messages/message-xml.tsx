import { useMutation, useQuery } from '@tanstack/react-query';
import { ChevronLeft, ChevronRight, MapPin } from 'lucide-react';
import { type KeyboardEvent, type ReactElement, useMemo, useState } from 'react';
import type { XmlElement } from '../../../shared/document/element.ts';
import type { Position } from '../../../shared/document/positions.ts';
import type { PageStart } from '../../../shared/model/message.ts';
import { encodingName } from '../../../shared/model/message.ts';
import { unwrap } from '../../platform/api/client.ts';
import { createCell, useCell } from '../../platform/cell.ts';
import { navigate } from '../../platform/navigation.ts';
import { Button, IconButton } from '../../ui/button.tsx';
import { Segmented } from '../../ui/fields.tsx';
import { Loaded, Notice } from '../../ui/states.tsx';
import { Toolbar } from '../../ui/toolbar.tsx';
import { highlightMatches } from '../../widgets/xml/highlighting.ts';
import { enclosing } from '../../widgets/xml/structure.ts';
import type { Target } from '../../widgets/xml/xml-editor.tsx';
import { createXmlText } from '../../widgets/xml/xml-text.ts';
import { XmlWorkbench } from '../../widgets/xml/xml-workbench.tsx';
import { MessageSearch } from './message-search.tsx';
import { messageApi, type PagedMessage, pageHolding, pageQuery, useFindings } from './queries.ts';

const FORMS = [
  { value: 'indented', label: 'Indented' },
  { value: 'received', label: 'As received' },
] as const;

/** Kept when another message is opened. */
const formChoice = createCell<(typeof FORMS)[number]['value']>('indented');

/** The browser's own search would see only the lines on screen. */
function searchOnControlF(event: KeyboardEvent<HTMLElement>): void {
  if (event.key !== 'f' || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  event.currentTarget.querySelector<HTMLInputElement>('input[type=search]')?.focus();
}

/** A message's XML, one page at a time. `start` is the place to open it at. */
export function MessageXml({ message, start }: { message: PagedMessage; start?: Position }): ReactElement {
  const { id, pages } = message;
  const form = useCell(formChoice);
  const [target, setTarget] = useState<Target | undefined>(start);
  const [words, setWords] = useState('');
  const page = target ? pageHolding(pages, target) : 0;
  const pageText = useQuery(pageQuery(id, page));
  const findings = useFindings(message);

  const text = pageText.data?.text;
  const pageStart = pages[page];
  const xmlText = useMemo(
    () => (text === undefined ? undefined : createXmlText(text, { start: pageStart, indented: form === 'indented' })),
    [text, pageStart, form],
  );
  const onPage = useMemo(
    () => findings.data?.filter((finding) => pageHolding(pages, finding) === page),
    [findings.data, pages, page],
  );
  const extensions = useMemo(() => highlightMatches(words), [words]);
  const goTo = ({ line, column, length }: Target): void => setTarget({ line, column, length });

  const toolbar = (
    <>
      <Toolbar className="message-xml-toolbar">
        <MessageSearch message={message} words={words} onChange={setWords} onGoTo={goTo} />
        <span className="spacer" />
        {pages.length > 1 && <Pager pages={pages} page={page} onGoTo={goTo} />}
        <Segmented label={`Show the ${encodingName(message)}`} value={form} options={FORMS} onChange={formChoice.set} />
      </Toolbar>
      {pageText.data?.cut && (
        <Notice banner tone="warning">
          This page is too long to show whole. Export the message to see the rest.
        </Notice>
      )}
    </>
  );
  return (
    // biome-ignore lint/a11y/noStaticElementInteractions: it only passes on a shortcut from the controls inside.
    <div className="pane" onKeyDown={searchOnControlF}>
      <XmlWorkbench
        label={`${encodingName(message)} of the message`}
        xmlText={xmlText}
        placeholder={<Loaded query={pageText}>{() => null}</Loaded>}
        version={message.version}
        extensions={extensions}
        findings={onPage}
        allFindings={findings.data}
        ruleCounts={message.ruleCounts}
        insteadOfFindings={<Loaded query={findings}>{() => null}</Loaded>}
        toolbar={toolbar}
        target={target}
        onGoTo={goTo}
        actionsAt={(element) => <ShowRecord messageId={id} element={element} />}
      />
    </div>
  );
}

function Pager({
  pages,
  page,
  onGoTo,
}: {
  pages: PageStart[];
  page: number;
  onGoTo(start: PageStart): void;
}): ReactElement {
  const turnTo = (start: PageStart | undefined): { disabled: boolean; onClick(): void } => ({
    disabled: !start,
    onClick: () => start && onGoTo(start),
  });
  return (
    <span className="message-stepper small numeric">
      <IconButton size="small" icon={ChevronLeft} label="Previous page" {...turnTo(pages[page - 1])} />
      {`Page ${page + 1} of ${pages.length}`}
      <IconButton size="small" icon={ChevronRight} label="Next page" {...turnTo(pages[page + 1])} />
    </span>
  );
}

function ShowRecord({ messageId, element }: { messageId: string; element: XmlElement }): ReactElement | null {
  const show = useMutation({
    mutationFn(record: XmlElement) {
      const query = { situationId: record.parent?.attributes.id ?? '', recordId: record.attributes.id ?? '' };
      return unwrap(messageApi.record.$get({ param: { id: messageId }, query }));
    },
    onSuccess: ({ key }) => navigate('situations', { record: key }),
  });
  const record = enclosing(element, 'situationRecord');
  if (!record) return null;
  return (
    <Button size="small" variant="ghost" icon={MapPin} onClick={() => show.mutate(record)}>
      Show record
    </Button>
  );
}
