import { closest } from 'fastest-levenshtein';
import { quoted } from '../base/wording.ts';
import type { Supplier } from '../model/supplier.ts';
import { RULES, ruleById } from './registry.ts';

/** A sentence on each id that is no rule's. */
export function describeUnknownRules(ids: string[]): string[] {
  const known = RULES.map(({ id }) => id);
  const unknown = ids.filter((id) => !ruleById(id));
  return unknown.map((id) => `There is no rule ${quoted(id)}. The nearest is "${closest(id, known)}".`);
}

/** Such a setting is kept, since it may be for a rule of another release. */
export const unknownRuleWarnings = (suppliers: Pick<Supplier, 'name' | 'rules'>[]): string[] =>
  suppliers.flatMap(({ name, rules = {} }) =>
    describeUnknownRules(Object.keys(rules)).map((fault) => `A rule setting of "${name}" has no effect. ${fault}`),
  );
