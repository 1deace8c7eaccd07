/** How much text may stand before the XML: enough for the headers of a few redirects. */
export const MAX_PREAMBLE = 16 * 1024;

const XML_START = /<\?xml\s|<[A-Za-z_][\w.:-]*\s[^<>]*?\b(?:xmlns|modelBaseVersion)\b/;

/** Where an XML message begins in a text, by its declaration or its root's namespace; -1 where none does. */
export const xmlStartIn = (text: string): number => text.slice(0, MAX_PREAMBLE).search(XML_START);

/** A log line may begin with `<` too, as in `<-- 200 OK` and `<14>`. */
export const startsWithMarkup = (text: string): boolean => /^[ \t\r\n]*<[^\s\d<>=-]/.test(text);

/** White space in place of a text, so that what follows keeps its line and column. */
export const blanked = (text: string): string => text.replace(/[^\r\n]/gu, ' ');
