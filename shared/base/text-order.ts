/** Numbers count as numbers, so that `9.xml` comes before `10.xml`, and version 3.10 after 3.9. */
export const byName = new Intl.Collator('en', { numeric: true }).compare;
