import { isOfficial } from '../../shared/datex/namespaces.ts';
import type { Assessment } from '../../shared/model/message.ts';
import type { SchemaChoice } from '../reference/schemas/schema-source.ts';
import type { Coverage } from './worker/validate-skeleton.ts';

export interface SchemaCoverage {
  coverage: Coverage;
  validator: 'built-in' | 'libxml2';
  /** Why the set could not judge. */
  unusable?: string;
}

interface SchemaVerdict extends Pick<Assessment, 'verdict' | 'schema' | 'validator' | 'needsProfile'> {
  /** What the schema could not judge, in plain words. */
  gap: string | undefined;
}

function gapIn(name: string, coverage: Coverage, national: number): string | undefined {
  if (national > 0) {
    const errors = national === 1 ? 'One schema error comes' : `${national} schema errors come`;
    return `${errors} from a national extension that the schema "${name}" does not have. Import the supplier's profile and validate against that.`;
  }
  return coverage === 'publication'
    ? `The schema "${name}" has no message container, so only the publication was validated.`
    : undefined;
}

/** The schema's verdict on a readable message. */
export function verdictOf(
  schema: SchemaChoice,
  { coverage, validator, unusable }: SchemaCoverage,
  { schemaFaults, national }: { schemaFaults: number; national: number },
  namespaces: string[],
): SchemaVerdict {
  const unchecked = {
    verdict: 'unchecked',
    schema: null,
    validator: null,
    needsProfile: !namespaces.every(isOfficial),
  } as const;
  if ('missing' in schema) return { ...unchecked, gap: schema.missing };
  const { name } = schema;
  if (unusable !== undefined) {
    return { ...unchecked, gap: `The schema "${name}" cannot be used, so the message was not validated. ${unusable}` };
  }
  if (coverage === 'nothing') {
    return { ...unchecked, gap: `The schema "${name}" has no declaration for this message, so it was not validated.` };
  }
  const verdict = schemaFaults ? 'invalid' : 'valid';
  return { verdict, schema: name, validator, needsProfile: national > 0, gap: gapIn(name, coverage, national) };
}
