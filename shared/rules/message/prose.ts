/** Whether an element of this name holds text for people, rather than a code, a number or a time. */
export const isProse = (name: string): boolean =>
  /^value$|name|text|descri|comment|note|title|address|identification|information$/i.test(name) &&
  !name.endsWith('Type');
