import type { ComponentProps, ReactElement, SyntheticEvent } from 'react';

/** A form that does not load a page, nor submit one that lies around its dialog. */
export function Form({ onSubmit, ...rest }: ComponentProps<'form'> & { onSubmit(): void }): ReactElement {
  function submit(event: SyntheticEvent): void {
    event.preventDefault();
    event.stopPropagation();
    onSubmit();
  }
  return <form onSubmit={submit} {...rest} />;
}
