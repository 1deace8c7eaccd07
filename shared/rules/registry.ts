import { snapshotIncomplete } from './delivery/snapshot-incomplete.ts';
import { duplicateId } from './message/duplicate-id.ts';
import { encoding } from './message/encoding.ts';
import { limit } from './message/limit.ts';
import { schema } from './message/schema.ts';
import { schemaMissing } from './message/schema-missing.ts';
import { xml } from './message/xml.ts';
import type { Rule } from './rule.ts';

/** In the order of the rule reference. */
export const RULES: Rule[] = [xml, encoding, limit, schema, schemaMissing, duplicateId, snapshotIncomplete];

export const ruleById = (id: string): Rule | undefined => RULES.find((rule) => rule.id === id);
