import { capitalised } from '../../base/wording.ts';

/** The prefixes of version 3's namespaces. `vms` also starts ordinary names, and so is not among them. */
const SHORT = 'aegi|afac|comx?|cz|egi|fac|fst|locx?|prk|rer|roa|sit|tmp|tro|ubx';
/** Older examples write a namespace's whole name. These start no ordinary name. */
const LONG = 'locationReferencing|roadTrafficData|facilities|common(?!Components)';
const AMBIGUOUS = 'vms|situation(?!Record)|energyInfrastructure|trafficRegulation|controlledZone|parking';

const WRAPPER = new RegExp(`^(?!troReference$)(${SHORT}|${LONG})([A-Z]\\w*)$`);
const AMBIGUOUS_WRAPPER = new RegExp(`^(${AMBIGUOUS})([A-Z]\\w*)$`);
/** A known prefix, a long one that the class repeats as in `situationSituationPublication`, and a national one. */
const PUBLICATIONS = [WRAPPER, /^([a-z]{3,})(\1\w*Publication)$/i, /^(?!vms)([a-z]{2,4})([A-Z]\w+Publication)$/];
const EXTENSION = new RegExp(`^(?:(?:${SHORT}|vms|con|ex|inf)(?=[A-Z]\\w*ExtensionG))?(\\w+Extension)G$`);

/** Members whose class has subtypes, and no member of its own that starts like a prefix. */
const ABSTRACT = new Set([
  'situationRecord',
  'refillPoint',
  'refillPointStatus',
  'displayArea',
  'displayAreaSettings',
  'pictogram',
  'supplementaryInformationDisplay',
  'typeOfRegulation',
  'condition',
  'conditions',
]);

/** What XML writes as an attribute. */
const ATTRIBUTES = new Set(
  `id version modelBaseVersion extensionName extensionVersion profileName profileVersion lang targetClass index
  collectionSequence displayAreaIndex energyMixIndex lineIndex lineLanguage locationPrecision messageIndex
  operatingPatternIndex order pageNumber sequence srsDimension srsName timePrecision vmsIndex accuracy
  computationalMethod numberOfIncompleteInputs numberOfInputValuesUsed smoothingFactor standardDeviation
  supplierCalculatedDataQuality`.split(/\s+/),
);
const ELEMENTS_IN: Record<string, string> = {
  accuracy: 'measurementSpecificCharacteristics',
  smoothingFactor: 'measurementSpecificCharacteristics',
  version: 'legalBasis',
};

/** A member that stands for `xsi:type`. */
export interface Wrapper {
  prefix: string;
  type: string;
}

interface Meaning {
  element: string;
  attribute: string | undefined;
  wrapper: Wrapper | undefined;
  /** Holds only inside an abstract member. */
  possibleWrapper: Wrapper | undefined;
}

const MOST_REMEMBERED = 10_000;
const LONGEST_NAME = 200;
const meanings = new Map<string, Meaning>();

const lowered = (name: string): string => name.charAt(0).toLowerCase() + name.slice(1);

const wrapperIn = (match: RegExpExecArray | null): Wrapper | undefined =>
  match ? { prefix: match[1] ?? '', type: match[2] as string } : undefined;

function publicationIn(name: string): Wrapper | undefined {
  if (/^parkingPublicationLight$/i.test(name)) return { prefix: '', type: 'ParkingPublicationLight' };
  if (!name.endsWith('Publication') || /^payloadPublication$/i.test(name)) return undefined;
  const prefixed = PUBLICATIONS.map((form) => form.exec(name)).find(Boolean);
  return wrapperIn(prefixed ?? null) ?? { prefix: '', type: capitalised(name) };
}

function meaningOf(written: string): Meaning {
  const known = meanings.get(written);
  if (known) return known;
  // A copy, because a slice would hold its whole message in memory.
  const name = [...written.slice(0, LONGEST_NAME).toWellFormed()].join('');
  const extension = EXTENSION.exec(name)?.[1];
  const plain = name.replace(/^_|G$/g, '');
  const meaning: Meaning = {
    element: extension ? `_${lowered(extension)}` : name.replace(/^[A-Z](?=[a-z])/, lowered),
    attribute: ATTRIBUTES.has(plain) ? plain : undefined,
    wrapper: extension ? undefined : (publicationIn(name) ?? wrapperIn(WRAPPER.exec(name))),
    possibleWrapper: extension ? undefined : wrapperIn(AMBIGUOUS_WRAPPER.exec(name)),
  };
  if (meanings.size >= MOST_REMEMBERED) meanings.clear();
  meanings.set(name, meaning);
  return meaning;
}

/** The name that XML gives a member. */
export const elementNameOf = (member: string): string => meaningOf(member).element;

/** The attribute that a member is in XML, if it is one inside the element `parent`. */
export function attributeNameOf(member: string, parent: string): string | undefined {
  const { attribute } = meaningOf(member);
  return attribute && ELEMENTS_IN[attribute] !== parent ? attribute : undefined;
}

export const isPublicationType = (type: string): boolean => /Publication(Light)?$/.test(type);

/** The class that an object under this name stands for. `isAlone` where it is its parent's only member. */
export function wrapperOf(member: string, parent: string, isAlone: boolean = false): Wrapper | undefined {
  const { wrapper, possibleWrapper } = meaningOf(member);
  if (wrapper) return parent.endsWith('Extension') ? undefined : wrapper;
  if (!ABSTRACT.has(parent)) return undefined;
  // A national namespace has a prefix of its own.
  const mayBeNational = isAlone && /^(situationRecord|refillPoint)/.test(parent);
  return possibleWrapper ?? (mayBeNational ? wrapperIn(/^([a-z]*)([A-Z]\w{1,200})$/.exec(member)) : undefined);
}
