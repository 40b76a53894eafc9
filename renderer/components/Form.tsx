import type { ReactElement, ReactNode } from 'react';

interface FormProps {
  onSubmit(): unknown;
  onChange?(): void;
  children: ReactNode;
}

/** A field that shows a complaint holds its earlier value, so it takes the focus and nothing is submitted. */
export function Form({ onSubmit, onChange, children }: FormProps): ReactElement {
  return (
    <form
      onChange={onChange}
      // A held Enter would submit, and so make a relative move, again and again.
      onKeyDown={(event) => event.repeat && event.key === 'Enter' && event.preventDefault()}
      onSubmit={(event) => {
        event.preventDefault();
        const unfinished = event.currentTarget.querySelector<HTMLElement>('[aria-invalid="true"]:enabled');
        if (unfinished) unfinished.focus();
        else onSubmit();
      }}
    >
      {children}
    </form>
  );
}
