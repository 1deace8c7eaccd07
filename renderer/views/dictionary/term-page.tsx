import type { ReactElement, ReactNode } from 'react';
import { routeTo } from '../../../shared/contract/route.ts';
import type { Defined, Term } from '../../../shared/schema/dictionary/dictionary.ts';
import { occurrences } from '../../../shared/schema/dictionary/lookup.ts';
import { isListed, kindOf } from '../../../shared/schema/dictionary/search.ts';
import { Badge } from '../../ui/badge.tsx';
import type { LoadedDictionary } from '../../widgets/xml/use-dictionary.ts';

interface TermPageProps {
  dictionary: LoadedDictionary;
  term: Term;
  /** The attribute or value to point out. */
  entry: string | undefined;
}

const centre = (row: HTMLElement | null): void => void row?.scrollIntoView({ block: 'center' });

export function TermPage({ dictionary: { lookup, terms, version }, term, entry }: TermPageProps): ReactElement {
  const link = (name: string): ReactNode =>
    lookup.term(name) ? (
      <a key={name} href={routeTo('dictionary', { version, term: name })}>
        {name}
      </a>
    ) : (
      name
    );
  const row = ({ name, definition }: Defined, detail?: ReactNode): ReactElement => (
    <tr key={name} aria-current={name === entry} ref={name === entry ? centre : undefined}>
      <th scope="row">
        {name}
        {detail && <span className="muted small">{detail}</span>}
      </th>
      <td>{definition}</td>
    </tr>
  );
  const lineage = lookup.lineage(term.name).toReversed();
  const others = terms.filter(isListed);
  const relatives = {
    'Kind of': lineage.slice(1),
    'Specialised by': others.filter(({ base }) => base === term.name),
    'Used in': others.filter(({ members }) => members.some(({ type }) => lookup.plainType(type) === term.name)),
  };
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, so the keyboard must reach it.
    <article className="scroll term-page" tabIndex={0}>
      <header className="row">
        <h2>{term.name}</h2>
        <Badge>{`${term.abstract ? 'abstract ' : ''}${kindOf(term)}`}</Badge>
      </header>
      {term.definition && <p>{term.definition}</p>}
      {Object.entries(relatives)
        .filter(([, related]) => related.length > 0)
        .map(([relation, related]) => (
          <p key={relation} className="term-relatives">
            <span className="muted">{relation}</span>
            {related.map(({ name }) => link(name))}
          </p>
        ))}
      <Table title="Values" rows={term.values.map((value) => row(value))} />
      {lineage.map(({ name, members }) => (
        <Table
          key={name}
          title={name === term.name ? 'Attributes' : `From ${name}`}
          rows={members.map((member) =>
            row({ ...member, definition: lookup.definitionOf(member) }, [
              link(lookup.plainType(member.type)),
              `, ${occurrences(member)}${member.attribute ? ', XML attribute' : ''}`,
            ]),
          )}
        />
      ))}
    </article>
  );
}

function Table({ title, rows }: { title: string; rows: ReactElement[] }): ReactElement | null {
  if (rows.length === 0) return null;
  return (
    <table className="table">
      <caption className="eyebrow">{title}</caption>
      <tbody>{rows}</tbody>
    </table>
  );
}
