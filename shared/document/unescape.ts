import { blanked } from './preamble.ts';
import { resolveReferences } from './references.ts';

const ESCAPED_LESS = /(?=&(?:lt|#0*60|#x0*3[cC]);)/;
const ESCAPED_LINE_END = /&#(?:0*1[03]|x0*[aAdD]);/g;
const TAG = /^<(?:[^>"']|"[^"]*"|'[^']*')*?(?=[/?]?>)/;
const MAX_TAG = 16 * 1024;
/** Stands for an escaped line end, which must not become a line. XML forbids it, so no text has it. */
const LINE_END = '\0';

const lastLineOf = (text: string): string => text.slice(Math.max(text.lastIndexOf('\n'), text.lastIndexOf('\r')) + 1);
const widthOf = (text: string): number => [...lastLineOf(text)].length;

/**
 * Undoes one level of escaping. The room that this frees is filled with spaces inside the tags, where they mean nothing,
 * so that each start tag keeps its line and column.
 */
function unescapedInPlace(escaped: string): string {
  let owed = 0;
  let inSection = false;
  const parts = escaped.split(ESCAPED_LESS).map((written) => {
    const part = resolveReferences(written.replace(ESCAPED_LINE_END, LINE_END));
    const isTag = !inSection && !part.startsWith('<!');
    inSection ||= part.startsWith('<![CDATA[');
    const tagLength = (isTag && TAG.exec(part.slice(0, MAX_TAG))?.[0].length) || 0;
    const tag = part.slice(0, tagLength).replaceAll(LINE_END, ' ');
    const after = part.slice(tagLength);
    const holdsText = !inSection && /[^\s\0/?>]/.test(after);
    const rest = after.replaceAll(LINE_END, holdsText ? '&#10;' : ' ');
    if (inSection && part.includes(']]>')) inSection = false;
    owed = (/[\r\n]/.test(part) ? 0 : owed) + widthOf(written) - widthOf(tag + rest);
    if (!tag || /[\r\n]/.test(rest)) return tag + rest;
    const filling = ' '.repeat(Math.max(0, owed));
    owed = 0;
    return tag + filling + rest;
  });
  return parts.join('');
}

/** The XML that an element's content holds as text, at the same lines and columns. Undefined where the two forms are mixed. */
export function contentAsXml(content: string): string | undefined {
  if (!content.includes('<')) return unescapedInPlace(content);
  const opening = /^\s*<!\[CDATA\[/.exec(content)?.[0];
  const end = content.indexOf(']]>');
  return opening && !content.slice(end + 3).trim() ? blanked(opening) + content.slice(opening.length, end) : undefined;
}
