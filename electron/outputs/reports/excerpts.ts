import { indent } from '../../../shared/document/indent.ts';
import { isJson } from '../../../shared/document/parse.ts';
import { inDocumentOrder, type Position } from '../../../shared/document/positions.ts';
import type { Assessment } from '../../../shared/model/message.ts';
import type { Excerpt } from '../../../shared/reports/supplier/model.ts';

const BEFORE = 300;
const AFTER = 500;
const LINES_BEFORE = 2;
const LINES_AFTER = 3;
const ASSUMED_DEPTH = 15;
const ASTRAL = /[\uD800-\uDBFF]/;

export const positionKey = ({ line, column }: Position): string => `${line}:${column}`;

function withoutCommonIndent({ before, marked, after }: Excerpt): Excerpt {
  const indents = `${before}${marked}${after}`.match(/^[ \t]*(?=\S)/gm) ?? [];
  const indent = new RegExp(`(^|\n)[ \t]{0,${Math.min(BEFORE, ...indents.map(({ length }) => length))}}`, 'g');
  const inside = (text: string): string => `.${text}`.replace(indent, '$1').slice(1);
  return { before: before.replace(indent, '$1'), marked: inside(marked), after: inside(after) };
}

/** Gives each element a line of its own. The depth is unknown, so it starts deep enough to step out again. */
function indented(lead: string, rest: string, asJson: boolean): [lead: string, rest: string] {
  const { text, toShown } = indent(lead + rest, ASSUMED_DEPTH, asJson);
  const start = toShown(lead.length);
  return [text.slice(0, start), text.slice(start)];
}

/** Keeps a few whole lines. Where the element follows another on its line, the text is indented first. */
function toExcerpt(leadRead: string, restRead: string, asJson: boolean): Excerpt {
  const sharesLine = asJson ? /\S[ \t]*$/.test(leadRead) : leadRead.endsWith('>') && restRead.startsWith('<');
  // What was read may begin inside a string, so JSON is indented from a name on.
  const whole = asJson && sharesLine ? leadRead.slice(Math.max(0, leadRead.search(/"\w+"\s*:/))) : leadRead;
  const [lead, rest] = sharesLine ? indented(whole, restRead, asJson) : [leadRead, restRead];
  const marked = /^<[^<>]*(?:(?<!\/)>[^<]*<\/[^<>]*>|>)|^[^\n]{0,80}/.exec(rest)?.[0] ?? '';
  const earlier = lead.split('\n');
  const later = rest.slice(marked.length).split('\n');
  if (leadRead.length === BEFORE || sharesLine) {
    if (earlier.length > 1) earlier.shift();
    else earlier[0] = `…${lead.trimStart()}`;
  }
  if (restRead.length === AFTER) later.push(`${later.pop()?.replace(/(?<=>)[^>]*$/, '')}…`);
  return withoutCommonIndent({
    before: earlier.slice(-LINES_BEFORE - 1).join('\n'),
    marked,
    after: later
      .slice(0, LINES_AFTER + 1)
      .join('\n')
      .trimEnd(),
  });
}

/** Counts lines and characters as findings do, and gives every line one line feed. */
async function* withLineFeeds(chunks: AsyncIterable<Buffer>): AsyncGenerator<string> {
  let afterReturn = false;
  for await (const chunk of chunks) {
    if (!chunk.length) continue;
    const text = chunk.toString();
    yield (afterReturn && text.startsWith('\n') ? text.slice(1) : text).replace(/\r\n?/g, '\n');
    afterReturn = text.endsWith('\r');
  }
}

/** Moves `at` through the text from `from`, and returns the index where it reaches the goal or the text's end. */
function advance(text: string, from: number, at: Position, goal: Position): number {
  let index = from;
  while (at.line < goal.line) {
    const end = text.indexOf('\n', index);
    if (end < 0) return text.length;
    index = end + 1;
    at.line++;
    at.column = 1;
  }
  const end = text.indexOf('\n', index);
  const line = text.slice(index, end < 0 ? undefined : end);
  const steps = Math.max(0, goal.column - at.column);
  const passed = ASTRAL.test(line) ? [...line].slice(0, steps) : line.slice(0, steps);
  at.column = end < 0 ? at.column + passed.length : goal.column;
  return index + (typeof passed === 'string' ? passed : passed.join('')).length;
}

/** Reads a message's text once, as far as the last position, holding only a chunk of it. Keyed by `positionKey`. */
export async function readExcerpts(utf8: AsyncIterable<Buffer>, positions: Position[]): Promise<Map<string, Excerpt>> {
  const goals = positions.toSorted(inDocumentOrder);
  const found: { goal: Position; lead: string; rest: string }[] = [];
  const at = { line: 1, column: 1 };
  let tail = '';
  let asJson: boolean | undefined;
  for await (const text of withLineFeeds(utf8)) {
    if (text.trim()) asJson ??= isJson(text);
    for (const open of found) open.rest += text.slice(0, AFTER - open.rest.length);
    let index = 0;
    for (let goal = goals[found.length]; goal; goal = goals[found.length]) {
      index = advance(text, index, at, goal);
      if (index === text.length) break;
      const lead = (tail + text.slice(Math.max(0, index - BEFORE), index)).slice(-BEFORE);
      // A slice would keep its whole chunk alive; hence the copy.
      found.push(structuredClone({ goal, lead, rest: text.slice(index, index + AFTER) }));
    }
    if (found.length === goals.length && found.every(({ rest }) => rest.length === AFTER)) break;
    tail = (tail + text.slice(-BEFORE)).slice(-BEFORE);
  }
  return new Map(found.map(({ goal, lead, rest }) => [positionKey(goal), toExcerpt(lead, rest, Boolean(asJson))]));
}

/** A message that is cut off or past a limit still gives the bytes before its fault. */
export async function* untilFault(
  message: Pick<Assessment, 'verdict'>,
  bytes: AsyncIterable<Uint8Array>,
): AsyncGenerator<Uint8Array> {
  try {
    yield* bytes;
  } catch (error) {
    if (message.verdict !== 'unreadable') throw error;
  }
}
