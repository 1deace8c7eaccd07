import type { ReactNode } from 'react';

/** Element names and quoted values. A quotation is matched whole, so that markup inside it stays part of it. */
const LITERAL = /("[^"]*"|<[\w.:-]+>)/;

/** A finding's sentence, with quoted names and values highlighted. */
export function FindingText({ message }: { message: string }): ReactNode {
  return message.split(LITERAL).map((part, index) =>
    index % 2 === 0 ? (
      part
    ) : (
      <code key={index} className={part.startsWith('<') ? 'finding-element' : 'finding-value'}>
        {part}
      </code>
    ),
  );
}
