import { meantNamespace, meantNamespaces, resemblesVersion3, rootNamespace } from '../../../shared/datex/namespaces.ts';
import { EACH_ITS_OWN } from '../../../shared/schema/namespace-slips.ts';
import type { Bundle } from './assemble.ts';
import { type CatalogueEntry, highestVersionFirst, officialEntryFor } from './catalogue.ts';
import { chooseJsonSet } from './json-sets.ts';
import { type LoadedSet, loadedSetOf, type SchemaSetInfo } from './loaded-set.ts';
import { DEMO_PROFILE, type SchemaAnswer, type SchemaQuery } from './schema-source.ts';

export interface Choice {
  /** The best set available locally. */
  loaded?: LoadedSet;
  /** A better one, to be downloaded. */
  wanted?: CatalogueEntry;
  /** The message to show if there is neither. */
  missingReason: string;
}

/** The publication's namespace decides; a message container can be validated without a schema for it. */
const covers = ({ info }: LoadedSet, namespaces: string[]): boolean => info.namespaces.includes(namespaces[0] ?? '');

/** The highest version wins. In a tie a usable set goes first, then the user's own, then one that is no profile. */
function bestOf(sets: LoadedSet[], namespaces: string[]): LoadedSet | undefined {
  const demerits = ({ info }: LoadedSet): number =>
    (info.problem ? 8 : 0) +
    (info.origin === 'official' ? 4 : 0) +
    namespaces.filter((namespace) => !info.namespaces.includes(namespace)).length * 2 +
    (info.definitions ? 1 : 0);
  return sets
    .filter((loaded) => covers(loaded, namespaces))
    .sort((a, b) => highestVersionFirst(a.info, b.info) || demerits(a) - demerits(b))[0];
}

/** The message's namespaces as they were meant. A set that has them as written comes first, so a profile is never corrected. */
function corrected({ namespaces, written }: SchemaQuery, sets: LoadedSet[]): string[] {
  if (!written || sets.some((loaded) => covers(loaded, namespaces))) return namespaces;
  const { version, inherited } = written;
  const known = sets.flatMap(({ info }) => info.namespaces);
  if (!namespaces.length) return inherited === undefined ? [] : [rootNamespace(version)];
  return namespaces.map((namespace) => {
    const meant = meantNamespace(namespace, version, known);
    return meant === EACH_ITS_OWN ? rootNamespace(version) : (meant ?? namespace);
  });
}

/** In versions 1 and 2, a publication type from an unknown namespace is a fault against the root's schema. */
function decidingNamespaces(namespaces: string[], sets: LoadedSet[]): string[] {
  const isUnknown = /\/schema\/[12]/.test(namespaces[1] ?? '') && !sets.some((loaded) => covers(loaded, namespaces));
  return isUnknown ? namespaces.slice(1) : namespaces;
}

export function choose(
  query: SchemaQuery,
  sets: LoadedSet[],
  servesAll: (info: SchemaSetInfo) => boolean,
  catalogue: CatalogueEntry[],
): Choice {
  const { preferred } = query;
  const namespaces = decidingNamespaces(corrected(query, sets), sets);
  const [namespace] = namespaces;
  const [asWritten] = query.namespaces;
  const slip = query.namespaces.includes(namespace ?? '')
    ? ''
    : ` The message has ${asWritten ?? 'none'} in its place.`;
  const missingReason = namespace
    ? `there is no schema for the namespace ${namespace}.${slip}`
    : 'the message is in no namespace.';
  const tied = sets.find(({ info }) => info.name === preferred);
  if (preferred && !tied) {
    const wanted = catalogue.find(({ name }) => name === preferred);
    return { wanted, missingReason: `the supplier is tied to the schema "${preferred}", which the library lacks.` };
  }
  // A supplier's keep-alives, or its messages in another version, may lie outside its profile.
  if (tied && covers(tied, namespaces)) return { loaded: tied, missingReason };
  if (tied?.info.json && query.json) return { loaded: tied, missingReason };
  const serving = sets.filter(({ info }) => servesAll(info));
  const json = chooseJsonSet(query, serving, !bestOf(serving, namespaces) && !catalogue.length);
  if (json) return { loaded: json, missingReason };
  const loaded = bestOf(serving, namespaces);
  const mayBeSlip = !loaded && query.written?.version === '3' && resemblesVersion3(namespace ?? '');
  const official = officialEntryFor(catalogue, mayBeSlip ? rootNamespace('3') : (namespace ?? ''));
  const isWanted =
    preferred !== DEMO_PROFILE &&
    (!loaded || loaded.info.origin === 'official') &&
    !sets.some(({ info }) => info.name === official?.name);
  const noneForJson = query.json && 'there is neither a JSON Schema nor an XSD of version 3 for this publication.';
  return { loaded, wanted: isWanted ? official : undefined, missingReason: noneForJson ?? missingReason };
}

const isCopy = ({ xsds }: Bundle, checksums: string[]): boolean =>
  xsds.length === checksums.length && xsds.every(({ checksum }) => checksum && checksums.includes(checksum));

/**
 * A national profile shares its namespace with the official set, and would give other suppliers wrong verdicts. So an import
 * serves all suppliers only where it is an official set, or where nothing else covers its namespaces.
 */
export function asImported(bundle: Bundle, sets: LoadedSet[], catalogue: CatalogueEntry[]): LoadedSet {
  const same = catalogue.find(({ checksums }) => isCopy(bundle, Object.values(checksums)));
  if (same) return loadedSetOf({ ...bundle, name: same.name }, same.origin, same.origin === 'official');
  const isReserved = [...catalogue, ...sets.map(({ info }) => info)].some(
    ({ name, origin }) => name === bundle.name && origin !== 'imported',
  );
  const name = isReserved ? `${bundle.name} (imported)` : bundle.name;
  const isUnclaimed = bundle.xsds.every(
    ({ namespace }) => !officialEntryFor(catalogue, namespace) && !sets.some((loaded) => covers(loaded, [namespace])),
  );
  // JSON names its profile, so a profile's JSON Schemas are given to no other message.
  const json = bundle.xsds.find((xsd) => xsd.json)?.json;
  const replaced = sets.find(({ info }) => info.name === name);
  return loadedSetOf(
    { ...bundle, name },
    'imported',
    replaced?.info.general ?? (json ? Boolean(json.profile) : isUnclaimed),
  );
}

export const answerWith = ({ info, set }: LoadedSet, { written }: SchemaQuery): SchemaAnswer =>
  info.problem
    ? { missing: `Not validated: ${info.problem}` }
    : { set, meantNamespaces: written && meantNamespaces(written, info.namespaces) };

/** `cause` is a sentence. The answer adds the nearest remedy. */
export function missingSchemaAnswer(cause: string, sets: LoadedSet[], query: SchemaQuery): SchemaAnswer {
  const unused = (chooseJsonSet(query, sets, true) ?? bestOf(sets, corrected(query, sets)))?.info.name;
  const remedy = unused
    ? `The library's set "${unused}" fits: tie the supplier to it, or let it serve all suppliers.`
    : 'Import the schema in the settings, or name it with --schemas.';
  return { missing: `Not validated: ${cause} ${remedy}` };
}
