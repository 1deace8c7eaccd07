/** One object within the form's settings, with the means to change it and the errors of its fields. */
export interface FieldGroup<Value> {
  value: Value;
  set(patch: Partial<Value>): void;
  errorOf(name: string): string | undefined;
}

/** `value` is the object under `name`, narrowed or filled in by the caller. It is removed once all of it is empty. */
export function within<Parent, Name extends keyof Parent & string, Value extends object>(
  parent: FieldGroup<Parent>,
  name: Name,
  value: Value,
): FieldGroup<Value> {
  return {
    value,
    set(patch) {
      const next = { ...value, ...patch };
      const isEmpty = Object.values(next).every((field) => field === undefined);
      parent.set({ [name]: isEmpty ? undefined : next } as Partial<Parent>);
    },
    errorOf: (field) => parent.errorOf(`${name}.${field}`),
  };
}
