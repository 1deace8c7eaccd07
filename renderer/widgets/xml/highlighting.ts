import { type Extension, RangeSetBuilder } from '@codemirror/state';
import { Decoration, type DecorationSet, EditorView, MatchDecorator, ViewPlugin } from '@codemirror/view';
import { nameBefore, type Token, tokensIn } from '../../../shared/document/json/tokens.ts';
import { attributesIn, markupIn, type Range } from '../../../shared/document/markup.ts';
import { searchPattern } from '../../../shared/document/search.ts';
import { xmlTextField } from './xml-text-field.ts';

const style = (name: string): Decoration => Decoration.mark({ class: `xml-${name}` });
const TAG = style('tag');
const ATTRIBUTE = style('attribute');
const VALUE = style('value');
const COMMENT = style('aside');
/** How far past the screen to look for the end of a tag. */
const LOOKAHEAD = 2000;

/** Where the markup begins that may reach over `offset`. */
function safeStart(text: string, offset: number): number {
  const comment = text.lastIndexOf('<!--', offset);
  const inComment = comment >= 0 && text.lastIndexOf('-->', offset) < comment;
  return inComment ? comment : Math.max(0, text.lastIndexOf('<', offset));
}

function* stylesOf(text: string): Generator<[Range, Decoration]> {
  for (const markup of markupIn(text)) {
    if (markup.kind === 'aside') yield [markup, COMMENT];
    if (markup.kind === 'aside' || markup.kind === 'cdata') continue;
    let from = markup.from;
    for (const { name, value } of attributesIn(text, markup)) {
      yield [{ from, to: name.from }, TAG];
      yield [{ from: name.from, to: value.from }, ATTRIBUTE];
      yield [value, VALUE];
      from = value.to;
    }
    yield [{ from, to: markup.to }, TAG];
  }
}

const JSON_STYLES: Partial<Record<Token['kind'], Decoration>> = { name: TAG, string: VALUE, literal: ATTRIBUTE };

function* jsonStylesOf(text: string): Generator<[Range, Decoration]> {
  for (const token of tokensIn(text)) {
    const decoration = JSON_STYLES[token.kind];
    if (decoration) yield [token, decoration];
  }
}

function colour(view: EditorView): DecorationSet {
  const { text, isJson } = view.state.field(xmlTextField);
  const builder = new RangeSetBuilder<Decoration>();
  for (const visible of view.visibleRanges) {
    const start = (isJson ? nameBefore : safeStart)(text, visible.from);
    for (const [range, decoration] of (isJson ? jsonStylesOf : stylesOf)(text.slice(start, visible.to + LOOKAHEAD))) {
      const [from, to] = [Math.max(visible.from, start + range.from), Math.min(visible.to, start + range.to)];
      if (from < to) builder.add(from, to, decoration);
    }
  }
  return builder.finish();
}

/**
 * Colours what is on screen, and looks no further. CodeMirror's XML language parses from the top, which takes about a
 * second to reach the end of a page, and cannot begin in the middle of a message.
 */
export const highlighting: Extension = ViewPlugin.define(
  (view) => ({
    decorations: colour(view),
    update(update) {
      if (update.docChanged || update.viewportChanged) this.decorations = colour(update.view);
    },
  }),
  { decorations: (plugin) => plugin.decorations },
);

export function highlightMatches(words: string): Extension {
  if (!words) return [];
  const matcher = new MatchDecorator({ regexp: searchPattern(words), decoration: style('match'), maxLength: 0 });
  return EditorView.outerDecorations.of((view) => matcher.createDeco(view));
}
