import { FolderOpen } from 'lucide-react';
import { type ReactElement, type ReactNode, useRef, useState } from 'react';
import { desktop } from '../../../platform/desktop/bridge.ts';
import { IconButton } from '../../../ui/button.tsx';
import { Checkbox, Field, Input, TextArea } from '../../../ui/fields.tsx';
import type { FieldGroup } from './field-group.ts';

interface Bound<Value> {
  scope: FieldGroup<Value>;
  name: keyof Value & string;
  label: string;
  hint?: ReactNode;
  placeholder?: string;
}

function setter<Value>({ scope, name }: Bound<Value>): (value: unknown) => void {
  return (value) => scope.set({ [name]: value } as Partial<Value>);
}

/** An empty field unsets its value, unless the value is `required`. */
export function TextField<Value>(
  props: Bound<Value> & { required?: boolean; suggestions?: string[]; after?: ReactNode },
): ReactElement {
  const { scope, name, label, hint, placeholder, required, suggestions, after } = props;
  return (
    <Field label={label} hint={hint} error={scope.errorOf(name)}>
      <div className="row">
        <Input
          className="fill"
          value={String(scope.value[name] ?? '')}
          placeholder={placeholder}
          autoComplete="off"
          list={suggestions && `suggestions-${name}`}
          onChange={({ target }) => setter(props)(target.value || (required ? '' : undefined))}
        />
        {after}
      </div>
      {suggestions && (
        <datalist id={`suggestions-${name}`}>
          {suggestions.map((value) => (
            <option key={value} value={value} />
          ))}
        </datalist>
      )}
    </Field>
  );
}

/** A path on the computer that runs the viewer. Only the desktop app can browse for one. */
export function PathField<Value>(props: Bound<Value> & { folder?: boolean; required?: boolean }): ReactElement {
  const picker = useRef<HTMLInputElement>(null);
  const choose = (path: string | undefined): void => void (path && setter(props)(path));
  const browse = async (): Promise<void> =>
    props.folder ? choose(await desktop?.chooseFolder(props.label)) : picker.current?.click();
  const button = desktop && (
    <>
      <IconButton icon={FolderOpen} label={`Choose: ${props.label}`} onClick={browse} />
      <input
        ref={picker}
        type="file"
        hidden
        onChange={({ target }) => choose(target.files?.[0] && desktop?.pathOf(target.files[0]))}
      />
    </>
  );
  return <TextField {...props} after={button} />;
}

export function NumberField<Value>(props: Bound<Value>): ReactElement {
  const { scope, name, label, hint, placeholder } = props;
  return (
    <Field label={label} hint={hint} error={scope.errorOf(name)}>
      <Input
        type="number"
        step="any"
        value={String(scope.value[name] ?? '')}
        placeholder={placeholder}
        onChange={({ target }) => setter(props)(target.value === '' ? undefined : Number(target.value))}
      />
    </Field>
  );
}

export function FlagField<Value>(props: Bound<Value>): ReactElement {
  const { scope, name, label, hint } = props;
  return (
    <Checkbox
      label={label}
      hint={hint}
      checked={Boolean(scope.value[name])}
      onChange={(checked) => setter(props)(checked || undefined)}
    />
  );
}

/** Keeps the text as typed, because reading it and writing it back would move the caret. */
export function LinesField<Value>(
  props: Bound<Value> & { initial: string; read(text: string): unknown },
): ReactElement {
  const { scope, name, label, hint, placeholder, initial, read } = props;
  const [text, setText] = useState(initial);
  return (
    <Field label={label} hint={hint} error={scope.errorOf(name)}>
      <TextArea
        className="mono"
        rows={2}
        value={text}
        placeholder={placeholder}
        onChange={({ target }) => {
          setText(target.value);
          setter(props)(target.value.trim() ? read(target.value) : undefined);
        }}
      />
    </Field>
  );
}
