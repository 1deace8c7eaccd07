import type { DatexVersion } from '../../../shared/model/message.ts';
import type { Bundle } from './assemble.ts';
import type { JsonSetFacts } from './json-sets.ts';
import type { SchemaSet } from './schema-source.ts';
import { sha256 } from './xsd.ts';

export const KEPT_ORIGINS = ['official', 'definitions', 'imported'] as const;

export interface SchemaSetInfo {
  name: string;
  /** `given`: named with `--schemas`. */
  origin: (typeof KEPT_ORIGINS)[number] | 'given';
  /** Whether it may validate the messages of a supplier that is tied to no set. */
  general: boolean;
  /** The `version` attribute of its main file; may be empty. */
  version: string;
  datexVersion: DatexVersion | null;
  namespaces: string[];
  files: number;
  /** Whether it carries the data dictionary's definitions. */
  definitions: boolean;
  /** Why it cannot be used. */
  problem?: string;
  /** Only for a set of JSON Schemas. */
  json?: JsonSetFacts;
}

export interface LoadedSet {
  info: SchemaSetInfo;
  set: SchemaSet;
}

const ROOT_ELEMENT = /\sname\s*=\s*["']d2LogicalModel["']/;

export function loadedSetOf(
  { name, xsds, problem }: Bundle,
  origin: SchemaSetInfo['origin'],
  general: boolean,
): LoadedSet {
  const main =
    xsds.find(({ json }) => json) ??
    xsds.find(({ namespace }) => namespace.endsWith('/d2Payload')) ??
    xsds.find(({ text }) => ROOT_ELEMENT.test(text)) ??
    xsds[0];
  const namespaces = [...new Set(xsds.map(({ namespace }) => namespace))].sort();
  const major = /\/schema\/([123])/.exec(namespaces.join(' '))?.[1] as DatexVersion | undefined;
  const sorted = xsds.toSorted((a, b) => (a.path < b.path ? -1 : 1));
  return {
    info: {
      name,
      origin,
      general,
      version: main?.version ?? '',
      datexVersion: major ?? (main?.json ? '3' : null),
      namespaces,
      files: xsds.length,
      definitions: xsds.some(({ text }) => text.includes('documentation>')),
      problem,
      json: main?.json,
    },
    set: {
      name,
      fingerprint: sha256(sorted.map(({ path, text }) => `${path}\0${sha256(text)}`).join('\0')),
      files: Object.fromEntries(sorted.map(({ path, text }) => [path, text])),
    },
  };
}
