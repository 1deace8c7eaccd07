/** Made at first use, since each thread would spend 10 ms on it at its start. */
let collator: Intl.Collator | undefined;

/** Numbers count as numbers, so that `9.xml` comes before `10.xml`, and version 3.10 after 3.9. */
export function byName(a: string, b: string): number {
  collator ??= new Intl.Collator('en', { numeric: true });
  return collator.compare(a, b);
}
