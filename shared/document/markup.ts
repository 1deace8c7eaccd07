import type { XmlElement } from './element.ts';

const COMMENT = /<!--[\s\S]*?(?:-->|$)/.source;
const CDATA = /<!\[CDATA\[[\s\S]*?(?:\]\]>|$)/.source;
const INSTRUCTION = /<\?[\s\S]*?(?:\?>|$)/.source;
// The closing `>` is optional, so that the match never backtracks, however broken the text.
const TAG = /<(?:[^<>"']+|"[^<"]*"|'[^<']*')*>?/.source;
const MARKUP = new RegExp([COMMENT, CDATA, INSTRUCTION, TAG].join('|'), 'g');
const ATTRIBUTE = /(?<=\s)([^\s=<>/"']+)(\s*=\s*)("[^"]*"|'[^']*')/g;

export interface Range {
  from: number;
  to: number;
}

export interface Markup extends Range {
  /** `aside` is a comment, a processing instruction or a declaration. */
  kind: 'open' | 'close' | 'empty' | 'cdata' | 'aside';
}

function kindOf(markup: string): Markup['kind'] {
  if (markup.startsWith('</')) return 'close';
  if (markup.startsWith('<![')) return 'cdata';
  if (markup.startsWith('<!') || markup.startsWith('<?')) return 'aside';
  return markup.endsWith('/>') ? 'empty' : 'open';
}

/** Everything in angle brackets. It takes any text: the viewer must also show what is not well-formed. */
export function* markupIn(text: string): Generator<Markup> {
  for (const { 0: markup, index } of text.matchAll(MARKUP)) {
    yield { kind: kindOf(markup), from: index, to: index + markup.length };
  }
}

/** The start tag that begins at `from`. */
export function tagAt(text: string, from: number): Range {
  const [tag] = markupIn(text.slice(from));
  return { from, to: from + (tag?.to ?? 0) };
}

/** What lies between an element's tags. */
export function contentOf(text: string, element: XmlElement): Range {
  const from = tagAt(text, element.start).to;
  return { from, to: Math.max(from, text.lastIndexOf('</', element.end - 1)) };
}

export function attributesIn(text: string, tag: Range): { qualifiedName: string; name: Range; value: Range }[] {
  return [...text.slice(tag.from, tag.to).matchAll(ATTRIBUTE)].map(
    ({ 0: whole, 1: name = '', 3: value = '', index }) => {
      const [from, to] = [tag.from + index, tag.from + index + whole.length];
      return { qualifiedName: name, name: { from, to: from + name.length }, value: { from: to - value.length, to } };
    },
  );
}
