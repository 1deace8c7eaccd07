import { type Extension, Prec } from '@codemirror/state';
import { hoverTooltip } from '@codemirror/view';
import type { ReactElement } from 'react';
import { flushSync } from 'react-dom';
import { createRoot } from 'react-dom/client';
import { routeTo } from '../../../shared/contract/route.ts';
import type { Explanation } from '../../../shared/schema/dictionary/lookup.ts';
import { explainAt } from './explain.ts';
import type { LoadedDictionary } from './use-dictionary.ts';
import { xmlTextField } from './xml-text-field.ts';

interface DefinitionProps {
  explanation: Explanation;
  dictionary: LoadedDictionary;
}

export function Definition({ explanation, dictionary: { version } }: DefinitionProps): ReactElement {
  const { kind, name, note, definition, term } = explanation;
  const href = routeTo('dictionary', { version, term, entry: kind === 'class' ? undefined : name });
  return (
    <p className="xml-definition">
      <a href={href} title="Open in the data dictionary">
        {name}
      </a>{' '}
      <span className="muted">{note ?? kind}</span> <span>{definition ?? 'No schema in the library defines it.'}</span>
    </p>
  );
}

export function definitionsOnHover(dictionary: LoadedDictionary | undefined): Extension {
  if (!dictionary) return [];
  const hover = hoverTooltip(({ state }, offset, side) => {
    const explained = explainAt(
      state.field(xmlTextField).structure(),
      side < 0 ? offset - 1 : offset,
      dictionary.lookup,
    );
    if (!explained?.explanations.length) return null;
    const definitions = explained.explanations.map((explanation) => (
      <Definition key={explanation.kind} explanation={explanation} dictionary={dictionary} />
    ));
    return {
      pos: explained.from,
      end: explained.to,
      create() {
        const dom = Object.assign(document.createElement('div'), { className: 'xml-tooltip', role: 'tooltip' });
        const root = createRoot(dom);
        // The editor measures the tooltip at once.
        flushSync(() => root.render(definitions));
        // The editor may drop it while React is rendering, when no root may be unmounted.
        return { dom, destroy: () => queueMicrotask(() => root.unmount()) };
      },
    };
  });
  // A finding's tooltip at the same place comes first.
  return Prec.lowest(hover);
}
