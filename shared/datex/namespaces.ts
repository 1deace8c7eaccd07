import { distance } from 'fastest-levenshtein';
import type { XmlElement } from '../document/element.ts';
import { namespacesAt } from '../document/tags.ts';
import type { DatexVersion } from '../model/message.ts';
import { EACH_ITS_OWN } from '../schema/namespace-slips.ts';

/** In version 3, the start that the namespaces share. */
const OFFICIAL: Record<DatexVersion, string> = {
  1: 'http://datex2.eu/schema/1_0/1_0',
  2: 'http://datex2.eu/schema/2/2_0',
  3: 'http://datex2.eu/schema/3/',
};
const SITE = 'datex2.eu/schema';
const VERSION_STEP = /\/v?\d[\d._-]*(?=\/|$)/g;
const MOST_SLIPS = 2;
/** Each is compared with every known one. The validator still refuses a slip in the others. */
const MOST_DECLARED = 100;

export const isOfficial = (namespace: string): boolean => namespace.startsWith(`http://${SITE}/`);

/** What the head of a message says of its namespaces, right or wrong. */
export interface WrittenNamespaces {
  /** By its root, since the namespace may be the fault. */
  version: DatexVersion;
  declared: string[];
  /** What its elements are in for lack of a declaration: no namespace, or that of a WSDL. */
  inherited?: string;
}

/** `namespaces` are those that `readHead` found. Undefined for a form that no official schema describes. */
export function writtenNamespaces(root: XmlElement, namespaces: string[]): WrittenNamespaces | undefined {
  const { name, attributes, children } = root;
  const stated = /^\d/.exec(attributes.modelBaseVersion ?? '')?.[0];
  // National Highways' D2Payload is version 3's JSON form, written as XML.
  if (name === 'D2Payload' || Number(stated) > 3) return undefined;
  const named = /\/([123])/.exec(namespaces[0] ?? '')?.[1];
  const early = (stated ?? named) === '1' ? '1' : '2';
  const isEarly = /^(d2LogicalModel|payloadPublication)$/i.test(name) || ['1', '2'].includes(stated ?? named ?? '');
  const declared = new Set(Object.values(namespacesAt(root)));
  for (const element of children.flatMap((child) => [child, ...child.children])) {
    for (const key in element.attributes) if (key.startsWith('xmlns')) declared.add(element.attributes[key] as string);
  }
  const isBare = (children.length ? children : [root]).every(({ namespace }) => namespace === '');
  const inner = isBare ? '' : children[0]?.namespace;
  return {
    version: isEarly ? early : '3',
    declared: [...declared]
      .slice(0, MOST_DECLARED)
      .filter((namespace) => namespace && !/\/\/(www\.w3|schemas\.xmlsoap)\.org\//.test(namespace)),
    inherited: isBare || !namespaces.length ? inner : undefined,
  };
}

/** Without what a browser would forgive in an address. */
const plain = (namespace: string): string =>
  namespace.toLowerCase().replace(/^\s*(https?:\/\/)?(www\.)?|[\s/#]+$/g, '');

const slipsBetween = (a: string, b: string): number =>
  Math.min(distance(a, b), distance(a.replace(VERSION_STEP, ''), b.replace(VERSION_STEP, '')));

/** In a name as short as `vms`, one other letter makes another package. */
function isOtherPackage(written: string, official: string): boolean {
  const name = /\/[a-z]{1,4}$/.exec(official)?.[0];
  return name !== undefined && written.length === official.length && !written.includes(name);
}

/**
 * The namespace that `written` is a slip for, if it is one. `known` are those of the schemas at hand. Only an official one
 * is found through a typo or a version number, because a profile's next version differs from its last by no more.
 */
export function meantNamespace(written: string, version: DatexVersion, known: string[]): string | undefined {
  if (known.includes(written) || written === OFFICIAL[1] || written === OFFICIAL[2] || written.length > 200)
    return undefined;
  const own = plain(written);
  const same = known.find((namespace) => plain(namespace) === own);
  if (same) return same;
  const official = version === '3' ? known.filter((one) => one.startsWith(OFFICIAL[3])) : [OFFICIAL[version]];
  const slips = official.map((namespace) =>
    isOtherPackage(own, plain(namespace))
      ? Number.POSITIVE_INFINITY
      : Math.min(distance(written, namespace), slipsBetween(own, plain(namespace))),
  );
  const fewest = Math.min(...slips);
  if (fewest <= MOST_SLIPS) return official[slips.indexOf(fewest)];
  return version === '3' && own.replace(VERSION_STEP, '') === SITE ? EACH_ITS_OWN : undefined;
}

/** A namespace that every schema of a version has. */
export const rootNamespace = (version: DatexVersion): string =>
  version === '3' ? `${OFFICIAL[3]}d2Payload` : OFFICIAL[version];

/** Whether it looks like one of the official namespaces of version 3, whose names are known only from their schema. */
export function resemblesVersion3(written: string): boolean {
  const site = plain(written.slice(0, 200))
    .replace(VERSION_STEP, '')
    .replace(/\/\w+$/, '');
  return distance(site, SITE) <= MOST_SLIPS;
}

/** For each namespace of a head that a schema with the namespaces `known` would refuse for a slip, the one meant. */
export function meantNamespaces(
  { version, declared, inherited }: WrittenNamespaces,
  known: string[],
): Record<string, string> | undefined {
  const pairs = declared.map((written) => [written, meantNamespace(written, version, known)]);
  if (inherited !== undefined) pairs.push([inherited, version === '3' ? EACH_ITS_OWN : OFFICIAL[version]]);
  const slips = pairs.filter(([, meant]) => meant === EACH_ITS_OWN || known.includes(meant as string));
  return slips.length ? Object.fromEntries(slips) : undefined;
}
