import type { WrittenNamespaces } from '../../../shared/datex/namespaces.ts';

/** XSDs or JSON Schemas that validate together. Plain data, so that it can be sent to a worker. */
export interface SchemaSet {
  name: string;
  /** Changes whenever a file's content does. */
  fingerprint: string;
  /** Text by path inside the set, with forward slashes. Nothing outside these is ever loaded. */
  files: Record<string, string>;
}

/** The demo's own set. The demo works without a network, so nothing is downloaded for a supplier tied to it. */
export const DEMO_PROFILE = 'demo-profile';

export interface SchemaQuery {
  /** The message's DATEX II namespaces, that of its publication first, then that of its container, if any. */
  namespaces: string[];
  /** With it, a set is also found for namespaces that are missing or nearly right. */
  written?: WrittenNamespaces;
  /** The set that the supplier is tied to. */
  preferred?: string;
  /** For a message in JSON, which JSON Schemas can judge as well as XSDs. */
  json?: { publication: string | null; profile?: string };
}

interface Corrections {
  /** For each namespace that the message lacks or gets nearly right, the set's. */
  meantNamespaces?: Record<string, string>;
}

/** The set for a message, or why there is none, in plain words with the remedy. */
export type SchemaAnswer = ({ set: SchemaSet } & Corrections) | { missing: string };

/** Asked once for every message, so it must answer from memory after the first time. */
export type SchemaSource = (query: SchemaQuery) => Promise<SchemaAnswer>;

/** An answer without the files, which a worker fetches once. */
export type SchemaChoice = (Omit<SchemaSet, 'files'> & Corrections) | { missing: string };

export type SchemaChooser = {
  chooseSchema(query: SchemaQuery): Promise<SchemaChoice>;
  /** Of a choice that was made before. */
  schemaSet(fingerprint: string): SchemaSet;
};

export function schemaChooser(find: SchemaSource): SchemaChooser {
  const sets = new Map<string, SchemaSet>();
  return {
    async chooseSchema(query) {
      const answer = await find(query);
      if ('missing' in answer) return answer;
      const { name, fingerprint } = answer.set;
      sets.set(fingerprint, answer.set);
      return { name, fingerprint, meantNamespaces: answer.meantNamespaces };
    },
    schemaSet: (fingerprint) => sets.get(fingerprint) as SchemaSet,
  };
}
