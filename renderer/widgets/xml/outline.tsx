import { ListTree } from 'lucide-react';
import { type ReactElement, useMemo } from 'react';
import { children, typeOf, type XmlElement } from '../../../shared/document/element.ts';
import type { Position } from '../../../shared/document/positions.ts';
import { EmptyState } from '../../ui/states.tsx';
import { VirtualList } from '../../ui/virtual-list.tsx';
import type { XmlText } from './xml-text.ts';

interface OutlineProps {
  xmlText: XmlText;
  cursor: Position | undefined;
  onSelect(position: Position): void;
}

const startOf = (element: XmlElement): number => element.start;

/** The situations and their records, or whatever else the publication lists. */
export function Outline({ xmlText, cursor, onSelect }: OutlineProps): ReactElement {
  const elements = useMemo(
    () =>
      xmlText
        .structure()
        .pieces()
        .flatMap((piece) => [piece, ...children(piece, 'situationRecord')]),
    [xmlText],
  );
  if (elements.length === 0) return <EmptyState icon={ListTree} title="No publication to outline" />;
  const offset = cursor ? xmlText.offsetOf(cursor) : -1;
  return (
    <VirtualList
      label="Outline"
      className="xml-outline"
      items={elements}
      keyOf={startOf}
      rowHeight={26}
      selectedKey={elements.findLast(({ start, end }) => start <= offset && offset < end)?.start}
      onSelect={(element) => onSelect(xmlText.positionAt(element.start))}
    >
      {(element) => (
        <>
          <span data-record={element.name === 'situationRecord'}>{typeOf(element) ?? element.name}</span>
          <span className="muted truncate" title={element.attributes.id}>
            {element.attributes.id ?? element.text}
          </span>
        </>
      )}
    </VirtualList>
  );
}
