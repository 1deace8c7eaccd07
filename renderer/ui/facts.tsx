import { Fragment, type ReactElement, type ReactNode } from 'react';

export type Fact = [name: string, value: ReactNode];

/** Names and values in two columns. A fact without a value is left out. */
export function Facts({ facts, className = '' }: { facts: Fact[]; className?: string }): ReactElement {
  const stated = facts.filter(([, value]) => value || value === 0);
  return (
    <dl className={`facts ${className}`}>
      {stated.map(([name, value], index) => (
        <Fragment key={`${index} ${name}`}>
          <dt>{name}</dt>
          <dd>{value}</dd>
        </Fragment>
      ))}
    </dl>
  );
}
