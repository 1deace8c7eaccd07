import { Copy } from 'lucide-react';
import type { ReactElement, ReactNode } from 'react';
import type { XmlElement } from '../../../shared/document/element.ts';
import type { Position } from '../../../shared/document/positions.ts';
import { IconButton } from '../../ui/button.tsx';
import { toast, toastError } from '../../ui/toast.tsx';
import { Definition } from './definitions.tsx';
import { DefinitionsOffer } from './definitions-offer.tsx';
import { explainAt } from './explain.ts';
import type { LoadedDictionary } from './use-dictionary.ts';
import type { XmlText } from './xml-text.ts';

interface CursorBarProps {
  xmlText: XmlText;
  cursor: Position | undefined;
  dictionary: LoadedDictionary | undefined;
  /** Small buttons for the element at the cursor. */
  actionsAt?(element: XmlElement): ReactNode;
}

function Meaning({ xmlText, cursor, dictionary }: CursorBarProps): ReactNode {
  if (!dictionary) return null;
  const explained = cursor && explainAt(xmlText.structure(), xmlText.offsetOf(cursor), dictionary.lookup);
  const isDefined = dictionary.defined || explained?.explanations.some(({ definition }) => definition);
  if (!isDefined) return <DefinitionsOffer dictionary={dictionary} />;
  if (!explained) return <p className="muted">Point at an element or a value to read its definition.</p>;
  if (explained.explanations.length === 0) return <p className="muted">No schema in the library knows this name.</p>;
  return explained.explanations.map((explanation) => (
    <Definition key={explanation.kind} explanation={explanation} dictionary={dictionary} />
  ));
}

/** Where the cursor stands in the message, and what the element there means. */
export function CursorBar(props: CursorBarProps): ReactElement {
  const { xmlText, cursor, dictionary, actionsAt } = props;
  const element = cursor && xmlText.structure().elementAt(xmlText.offsetOf(cursor));
  const path = element ? xmlText.structure().pathOf(element) : '';
  const copy = (): Promise<void> => navigator.clipboard.writeText(path).then(() => toast('Path copied.'), toastError);
  return (
    <div className="xml-cursor-bar small">
      {dictionary && (
        // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, so the keyboard must reach it.
        <section className="xml-meaning" aria-label="Definition" tabIndex={0}>
          <Meaning {...props} />
        </section>
      )}
      <section className="xml-place row muted" aria-label="Cursor">
        {!cursor && xmlText.text && <span>Click in the text for an element’s path and line.</span>}
        <span className="xml-path truncate" title={path}>
          <bdi>{path}</bdi>
        </span>
        {path && <IconButton size="small" icon={Copy} label="Copy the path" onClick={copy} />}
        <span className="spacer" />
        {element && actionsAt?.(element)}
        {cursor && <span className="numeric">{`Line ${cursor.line}, column ${cursor.column}`}</span>}
      </section>
    </div>
  );
}
