import { posix } from 'node:path';
import { isJsonPath, jsonBundles } from './json-sets.ts';
import type { Reference, Xsd } from './xsd.ts';

/** XSDs that belong together. */
export interface Bundle {
  name: string;
  xsds: Xsd[];
  /** Why they cannot be used. */
  problem?: string;
}

const baseNameOf = (path: string): string => posix.basename(path).toLowerCase();
export const stemOf = (path: string): string => posix.parse(path.replaceAll('\\', '/')).name;

/** Profiles name their own files by web address or in another case, so a file of that name in the same folder is accepted. */
function resolve(from: Xsd, { location }: Reference, pool: Xsd[]): Xsd | undefined {
  const folder = posix.dirname(from.path);
  return (
    pool.find(({ path }) => path === posix.join(folder, location)) ??
    pool.find(({ path }) => posix.dirname(path) === folder && baseNameOf(path) === baseNameOf(location))
  );
}

function reachedFrom(starts: Xsd[], pool: Xsd[]): Xsd[] {
  const reached = new Set(starts);
  for (const xsd of reached) {
    for (const reference of xsd.references) reached.add(resolve(xsd, reference, pool) ?? xsd);
  }
  return [...reached];
}

/** The W3C's own schemas are often imported by address and seldom used. */
export const isDispensable = ({ namespace }: Reference): boolean =>
  Boolean(namespace?.startsWith('http://www.w3.org/'));

export function bundleOf(name: string, starts: Xsd[], pool: Xsd[]): Bundle {
  const xsds = reachedFrom(starts, pool);
  for (const xsd of xsds) {
    const lost = xsd.references.find((reference) => !isDispensable(reference) && !resolve(xsd, reference, xsds));
    if (!lost) continue;
    const problem =
      `${xsd.path} imports "${lost.location}", which is not among the files given. Nothing outside them is loaded: ` +
      'give a folder or zip that holds all of the schema.';
    return { name, xsds, problem };
  }
  return { name, xsds };
}

/** A folder is one bundle, unless it holds several schemas for one namespace, such as two versions side by side. */
function bundlesOfFolder(name: string, own: Xsd[], pool: Xsd[]): Bundle[] {
  const used = new Set(own.flatMap((xsd) => xsd.references.map((reference) => resolve(xsd, reference, pool))));
  const tops = own.filter((xsd) => !used.has(xsd));
  if (new Set(tops.map((xsd) => xsd.namespace)).size === tops.length) return [bundleOf(name, own, pool)];
  return tops.map((top) => bundleOf(stemOf(top.path), [top], pool));
}

/** Sorts the XSDs of a folder tree or a zip into bundles. One at the top is called `name`, the others by their folder. */
export function assemble(name: string, files: Xsd[]): Bundle[] {
  const { xml: pool = [], json = [] } = Object.groupBy(files, ({ path }) => (isJsonPath(path) ? 'json' : 'xml'));
  const bundles = [...Map.groupBy(pool, (xsd) => posix.dirname(xsd.path))]
    .flatMap(([folder, own]) => bundlesOfFolder(folder === '.' ? name : folder, own, pool))
    .sort((a, b) => b.xsds.length - a.xsds.length);
  const isPart = (bundle: Bundle, index: number): boolean =>
    bundles.slice(0, index).some((larger) => bundle.xsds.every((xsd) => larger.xsds.includes(xsd)));
  return [...bundles.filter((bundle, index) => !isPart(bundle, index)), ...jsonBundles(name, json)];
}
