import { type ReactElement, useMemo } from 'react';
import { localName, typeOf, type XmlElement } from '../../../shared/document/element.ts';
import { parsePiece } from '../../../shared/document/parse.ts';

/** A line with thousands of points starts collapsed, so that the tab opens quickly. */
const MAX_OPEN_CHILDREN = 60;

/** "overallStartTime" as "Overall start time". */
const spaced = (name: string): string =>
  name
    .replace(/^_/, '')
    .replace(/(?<=[a-z\d])[A-Z](?=[a-z])/g, (letter) => ` ${letter.toLowerCase()}`)
    .replace(/^./, (letter) => letter.toUpperCase());

const attributesOf = ({ attributes }: XmlElement): [string, string][] =>
  Object.entries(attributes).filter(([name]) => !name.startsWith('xmlns') && !name.endsWith(':type'));

function Value({ name, note, text }: { name: string; note?: string; text: string }): ReactElement {
  return (
    <div className="record-field">
      <span className="muted" title={name}>
        {spaced(localName(name))}
        {note && ` (${note})`}
      </span>
      <span>{text}</span>
    </div>
  );
}

function Content({ element }: { element: XmlElement }): ReactElement {
  return (
    <>
      {attributesOf(element).map(([name, value]) => (
        <Value key={name} name={name} text={value} />
      ))}
      {element.children.map((next) => (
        <Node key={next.start} element={next} />
      ))}
    </>
  );
}

function Node({ element }: { element: XmlElement }): ReactElement {
  const text = element.text.trim();
  const attributes = attributesOf(element);
  if (element.children.length === 0 && (text || attributes.length === 0)) {
    return <Value name={element.name} note={attributes.map(([, value]) => value).join(', ')} text={text} />;
  }
  return (
    <details className="record-group" open={element.children.length <= MAX_OPEN_CHILDREN}>
      <summary title={element.name}>
        {spaced(element.name)} <span className="muted">{typeOf(element)}</span>
      </summary>
      <Content element={element} />
    </details>
  );
}

/** Every value of a record and of its situation, read from their XML, so that extensions show too. */
export function RecordFields({ xml }: { xml: { record: string; situation: string } }): ReactElement {
  const [record, situation] = useMemo(
    () => [parsePiece(xml.record, 'situationRecord'), parsePiece(xml.situation, 'situation')],
    [xml],
  );
  return (
    <div className="record-fields small">
      {record && <Content element={record} />}
      {situation && (
        <Node element={{ ...situation, children: situation.children.filter(({ name }) => name !== record?.name) }} />
      )}
    </div>
  );
}
