import { posix } from 'node:path';
import { z } from 'zod';
import { tryOr } from '../../../shared/base/try-or.ts';
import { wrapperOf } from '../../../shared/document/json/names.ts';
import { definitionsOf } from '../../../shared/schema/json/from-json-schemas.ts';
import type { Bundle } from './assemble.ts';
import { highestVersionFirst } from './catalogue.ts';
import type { LoadedSet } from './loaded-set.ts';
import type { SchemaQuery } from './schema-source.ts';
import type { Xsd } from './xsd.ts';

/** What a set of JSON Schemas is chosen by, since JSON has no namespaces. */
export interface JsonSetFacts {
  publications: string[];
  profile?: string;
}

const payloadSchema = z.object({ properties: z.record(z.string(), z.object({ default: z.unknown().optional() })) });

export const isJsonPath = (path: string): boolean => /\.json$/i.test(path);

/** Undefined where the text is no JSON Schema. */
export function describeJsonSchema(path: string, text: string): Xsd | undefined {
  const file = text.includes('json-schema.org') && tryOr(() => JSON.parse(text), undefined);
  if (typeof file?.$schema !== 'string') return undefined;
  const definitions = definitionsOf(file);
  const members = payloadSchema.safeParse(definitions.get('PayloadPublicationG')).data?.properties;
  const stated = (name: string): string | undefined => members?.[name]?.default?.toString();
  const publications = Object.keys(members ?? {}).flatMap((name) => wrapperOf(name, '')?.type ?? []);
  const json = members && { publications, profile: stated('profileNameG') };
  const isContainer = definitions.has('MessageContainer');
  return { path, text, namespace: 'JSON', version: stated('versionG') ?? '', references: [], json, isContainer };
}

/** One bundle for each folder with a payload. The container is published apart, and completes those that lack one. */
export function jsonBundles(name: string, pool: Xsd[]): Bundle[] {
  const folders = [...Map.groupBy(pool, ({ path }) => posix.dirname(path))];
  const hasPayload = (xsds: Xsd[]): boolean => xsds.some(({ json }) => json);
  const hasContainer = (xsds: Xsd[]): boolean => xsds.some(({ isContainer }) => isContainer);
  const container = folders.find(([, xsds]) => hasContainer(xsds) && !hasPayload(xsds))?.[1] ?? [];
  return folders
    .filter(([, xsds]) => hasPayload(xsds))
    .map(([folder, xsds]) => ({
      name: `${folder === '.' ? name : folder} JSON`,
      xsds: hasContainer(xsds) ? xsds : [...container, ...xsds],
    }));
}

/** The generator appends a G to a profile's name, which messages leave out. */
const plainName = (profile: string): string => profile.replace(/G$/, '').replace(/\W/g, '').toLowerCase();

/** The JSON Schemas for a message: those of the profile that it names, else the highest version that is no profile. */
export function chooseJsonSet({ json }: SchemaQuery, sets: LoadedSet[], anyProfile: boolean): LoadedSet | undefined {
  if (!json) return undefined;
  const { publication, profile = '' } = json;
  const fitting = sets
    .filter(({ info }) => info.json && (!publication || info.json.publications.includes(publication)))
    .sort((a, b) => highestVersionFirst(a.info, b.info));
  return (
    fitting.find(({ info }) => info.json?.profile && plainName(info.json.profile) === plainName(profile)) ??
    fitting.find(({ info }) => anyProfile || !info.json?.profile)
  );
}
