import type { Bundle } from './assemble.ts';
import { type CatalogueEntry, highestVersionFirst, officialEntryFor } from './catalogue.ts';
import { type HeldSet, hold, type SchemaSetInfo } from './held-set.ts';
import type { SchemaAnswer, SchemaQuestion } from './schema-source.ts';

export interface Choice {
  /** The best set at hand. */
  held?: HeldSet;
  /** A better one, to be downloaded. */
  wanted?: CatalogueEntry;
  /** What to say where there is neither. */
  lack: string;
}

/** The publication's namespace decides; a message container can be judged without a schema for it. */
const covers = ({ info }: HeldSet, namespaces: string[]): boolean => info.namespaces.includes(namespaces[0] ?? '');

/** The highest version wins. In a tie a usable set goes first, then the user's own, then one that is no profile. */
function bestOf(sets: HeldSet[], namespaces: string[]): HeldSet | undefined {
  const demerits = ({ info }: HeldSet): number =>
    (info.problem ? 8 : 0) +
    (info.origin === 'official' ? 4 : 0) +
    namespaces.filter((namespace) => !info.namespaces.includes(namespace)).length * 2 +
    (info.definitions ? 1 : 0);
  return sets
    .filter((held) => covers(held, namespaces))
    .sort((a, b) => highestVersionFirst(a.info, b.info) || demerits(a) - demerits(b))[0];
}

/** In versions 1 and 2, a publication type from an unknown namespace is a fault against the root's schema. */
function decisive(namespaces: string[], sets: HeldSet[]): string[] {
  const isUnknown = /\/schema\/[12]/.test(namespaces[1] ?? '') && !sets.some((held) => covers(held, namespaces));
  return isUnknown ? namespaces.slice(1) : namespaces;
}

export function choose(
  question: SchemaQuestion,
  sets: HeldSet[],
  servesAll: (info: SchemaSetInfo) => boolean,
  catalogue: CatalogueEntry[],
): Choice {
  const { preferred } = question;
  const namespaces = decisive(question.namespaces, sets);
  const [namespace] = namespaces;
  const lack = namespace ? `there is no schema for the namespace ${namespace}.` : 'the message is in no namespace.';
  const tied = sets.find(({ info }) => info.name === preferred);
  if (preferred && !tied) {
    const wanted = catalogue.find(({ name }) => name === preferred);
    return { wanted, lack: `the supplier is tied to the schema "${preferred}", which the library lacks.` };
  }
  // A supplier's keep-alives, or its messages in another version, may lie outside its profile.
  if (tied && covers(tied, namespaces)) return { held: tied, lack };
  const held = bestOf(
    sets.filter(({ info }) => servesAll(info)),
    namespaces,
  );
  const official = officialEntryFor(catalogue, namespace ?? '');
  const isWanted = (!held || held.info.origin === 'official') && !sets.some(({ info }) => info.name === official?.name);
  return { held, wanted: isWanted ? official : undefined, lack };
}

const isCopy = ({ xsds }: Bundle, checksums: string[]): boolean =>
  xsds.length === checksums.length && xsds.every(({ checksum }) => checksum && checksums.includes(checksum));

/**
 * A national profile shares its namespace with the official set, and would misjudge every other supplier. So an import
 * serves all suppliers only where it is an official set, or where nothing else could judge its namespaces.
 */
export function asImported(bundle: Bundle, sets: HeldSet[], catalogue: CatalogueEntry[]): HeldSet {
  const same = catalogue.find(({ checksums }) => isCopy(bundle, Object.values(checksums)));
  if (same) return hold({ ...bundle, name: same.name }, same.origin, same.origin === 'official');
  const isReserved = [...catalogue, ...sets.map(({ info }) => info)].some(
    ({ name, origin }) => name === bundle.name && origin !== 'imported',
  );
  const name = isReserved ? `${bundle.name} (imported)` : bundle.name;
  const isUnclaimed = bundle.xsds.every(
    ({ namespace }) => !officialEntryFor(catalogue, namespace) && !sets.some((held) => covers(held, [namespace])),
  );
  const replaced = sets.find(({ info }) => info.name === name);
  return hold({ ...bundle, name }, 'imported', replaced?.info.general ?? isUnclaimed);
}

export const answerWith = ({ info, set }: HeldSet): SchemaAnswer =>
  info.problem ? { missing: `Not validated: ${info.problem}` } : { set };

/** `cause` is a sentence. The answer adds the nearest remedy. */
export function answerWithout(cause: string, sets: HeldSet[], namespaces: string[]): SchemaAnswer {
  const unused = bestOf(sets, namespaces)?.info.name;
  const remedy = unused
    ? `The library's set "${unused}" fits: tie the supplier to it, or let it serve all suppliers.`
    : 'Import the schema in the settings, or name it with --schemas.';
  return { missing: `Not validated: ${cause} ${remedy}` };
}
