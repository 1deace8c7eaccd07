import { Search } from 'lucide-react';
import { ToggleGroup } from 'radix-ui';
import { type ComponentProps, createContext, type ReactElement, type ReactNode, use, useId } from 'react';

const ControlAttributes = createContext<{ id?: string; 'aria-describedby'?: string; 'aria-invalid'?: boolean }>({});

interface FieldProps {
  label: string;
  hint?: ReactNode;
  error?: string;
  /** One Input, TextArea or Select, which the label and the hint then describe. */
  children: ReactNode;
}

export function Field({ label, hint, error, children }: FieldProps): ReactElement {
  const id = useId();
  const note = error || hint;
  return (
    <div className="field stack">
      <label htmlFor={id}>{label}</label>
      <ControlAttributes value={{ id, 'aria-describedby': note ? `${id}-note` : undefined, 'aria-invalid': !!error }}>
        {children}
      </ControlAttributes>
      {note && (
        <span id={`${id}-note`} className={error ? 'field-error' : 'field-hint'}>
          {note}
        </span>
      )}
    </div>
  );
}

export function Input({ className = '', ...rest }: ComponentProps<'input'>): ReactElement {
  return <input className={`input ${className}`} spellCheck={false} {...use(ControlAttributes)} {...rest} />;
}

export function TextArea({ className = '', ...rest }: ComponentProps<'textarea'>): ReactElement {
  return <textarea className={`input ${className}`} spellCheck={false} {...use(ControlAttributes)} {...rest} />;
}

export interface Option<Value extends string> {
  value: Value;
  label: string;
}

interface ChoiceProps<Value extends string> {
  value: Value;
  options: readonly Option<Value>[];
  onChange(value: NoInfer<Value>): void;
}

type Native<Tag extends 'select' | 'input'> = Omit<ComponentProps<Tag>, 'value' | 'onChange'>;

type SelectProps<Value extends string> = ChoiceProps<Value> & Omit<Native<'select'>, 'className'>;

/** Outside a Field, give it an `aria-label`. */
export function Select<Value extends string>({ options, onChange, ...rest }: SelectProps<Value>): ReactElement {
  return (
    <select
      className="input"
      onChange={(event) => onChange(event.target.value as Value)}
      {...use(ControlAttributes)}
      {...rest}
    >
      {options.map(({ value, label }) => (
        <option key={value} value={value}>
          {label}
        </option>
      ))}
    </select>
  );
}

/** A choice among two to five short options, all in sight. */
export function Segmented<Value extends string>({
  label,
  value,
  options,
  onChange,
}: ChoiceProps<Value> & { label: string }): ReactElement {
  return (
    <ToggleGroup.Root
      type="single"
      className="segmented"
      aria-label={label}
      value={value}
      onValueChange={(next) => next && onChange(next as Value)}
    >
      {options.map((option) => (
        <ToggleGroup.Item key={option.value} value={option.value}>
          {option.label}
        </ToggleGroup.Item>
      ))}
    </ToggleGroup.Root>
  );
}

interface CheckboxProps extends Native<'input'> {
  label: ReactNode;
  hint?: ReactNode;
  checked: boolean;
  onChange(checked: boolean): void;
}

export function Checkbox({ label, hint, onChange, ...rest }: CheckboxProps): ReactElement {
  return (
    <label className="checkbox">
      <input type="checkbox" onChange={(event) => onChange(event.target.checked)} {...rest} />
      <span className="fill">
        {label}
        {hint && <span className="field-hint">{hint}</span>}
      </span>
    </label>
  );
}

interface SearchInputProps extends Native<'input'> {
  label: string;
  value: string;
  onChange(value: string): void;
}

/** The `/` key goes to the first of these in the view. */
export function SearchInput({ label, onChange, className = '', ...rest }: SearchInputProps): ReactElement {
  return (
    <div className={`search ${className}`}>
      <Search size={14} aria-hidden />
      <Input
        type="search"
        aria-label={label}
        placeholder={label}
        onChange={(event) => onChange(event.target.value)}
        {...rest}
      />
    </div>
  );
}
