import type { XsdValidator } from 'libxml2-wasm';
import { quoted } from '../../../shared/base/wording.ts';
import { readHead } from '../../../shared/datex/head.ts';
import { children, pathOf, visit, type XmlElement } from '../../../shared/document/element.ts';
import { PLAIN_NAME } from '../../../shared/document/names.ts';
import { parseXml } from '../../../shared/document/parse.ts';
import { type Position, positionsIn } from '../../../shared/document/positions.ts';
import { scanXml } from '../../../shared/document/scan.ts';
import { escapeXml } from '../../../shared/document/write.ts';
import type { Finding } from '../../../shared/model/finding.ts';
import { PARTS, partOfItem } from '../../../shared/publications/registry.ts';
import { BUILT_IN_TYPES } from '../../../shared/schema/built-in-types.ts';
import { type ExpandedName, expand, readSchemaModel, type SchemaModel } from '../../../shared/schema/model.ts';
import { NamespaceSlips } from '../../../shared/schema/namespace-slips.ts';
import { XSD_NAMESPACE } from '../../../shared/schema/subset.ts';
import { declaredType } from '../../../shared/schema/typing.ts';
import { explainRepeatedId } from '../../../shared/schema/values.ts';
import type { SchemaSet } from '../../reference/schemas/schema-source.ts';
import type { RuleResult } from '../piece-result.ts';
import { tooLargeForLibxml } from '../whole-text.ts';
import type { MessageSetup } from '../worker/read-batch.ts';
import { type Coverage, coveredBy, misnamedRoot } from '../worker/validate-skeleton.ts';
import { compileXsd, parseAndValidate, selfContained } from './libxml.ts';
import { mendNamespaces } from './mend-namespaces.ts';
import { builtInOf, OWN_NAMESPACE, standingAlone, trimmed } from './standing-alone.ts';

/** `places` are those of all faults, also past the limit. `unusable` says why the message could not be validated. */
export type WholeResult = (RuleResult & { coverage: Coverage; places: Position[] }) | { unusable: string };

const BARE_EXPONENT = /^[+-]?[\d.]+[eE][+-]?$/;

const models = new Map<string, SchemaModel>();
const validators = new Map<string, XsdValidator>();

/** One file for each namespace: one that no other file includes, and that others import, if they do. */
function importsOf(files: Map<string, string>): string {
  const schemas = [...files].flatMap(([file, text]) => [parseXml(text) ?? []].flat().map((root) => ({ file, root })));
  const named = (kind: string): (string | undefined)[] =>
    schemas.flatMap(({ root }) => children(root, kind)).map(({ attributes }) => attributes.schemaLocation);
  const [included, imported] = [[...named('include'), ...named('redefine')], named('import')];
  const entries = new Map<string, string>();
  for (const { file, root } of schemas) {
    const namespace = root.attributes.targetNamespace ?? '';
    if (!included.includes(file) && (!entries.has(namespace) || imported.includes(file))) entries.set(namespace, file);
  }
  const written = [...entries].map(([namespace, file]) => {
    const attribute = namespace ? ` namespace="${escapeXml(namespace)}"` : '';
    return `<xs:import${attribute} schemaLocation="${file}"/>`;
  });
  return written.join('');
}

/** With a type, it also has a root element of ours, which stands for one that only a WSDL or a container declares. */
function validatorFor(set: SchemaSet, type: ExpandedName | undefined): XsdValidator {
  const key = `${set.fingerprint} ${type}`;
  if (!validators.has(key)) {
    const files = selfContained(set.files);
    const [namespace = '', name] = type?.slice(1).split('}') ?? [];
    const root = name ? `<xs:element name="root" type="${name}" xmlns="${escapeXml(namespace)}"/>` : '';
    const main = `<xs:schema xmlns:xs="${XSD_NAMESPACE}" targetNamespace="${OWN_NAMESPACE}">${importsOf(files)}${root}</xs:schema>`;
    validators.set(key, compileXsd(main, files));
  }
  return validators.get(key) as XsdValidator;
}

const childrenByName = new WeakMap<XmlElement, Map<string, XmlElement[]>>();

/** One step of a path from libxml2, where `*` stands for any element and counts them all. */
function stepDown(parent: XmlElement, step: string): XmlElement {
  const [name = '', ordinal = '1'] = step.split(/[[\]]/);
  const groups = childrenByName.get(parent) ?? Map.groupBy(parent.children, ({ qualifiedName }) => qualifiedName);
  childrenByName.set(parent, groups);
  return (name === '*' ? parent.children : groups.get(name))?.[Number(ordinal) - 1] ?? parent;
}

/** libxml2 takes "2.35E" for a number. */
function bareExponents(model: SchemaModel, top: XmlElement): { element: XmlElement; message: string }[] {
  const elements: XmlElement[] = [];
  visit(top, (element) => {
    const isBare = BARE_EXPONENT.test(trimmed(element.text));
    if (isBare && BUILT_IN_TYPES.get(builtInOf(model, element))?.family === 'float') elements.push(element);
  });
  return elements.map((element) => ({
    element,
    message: `<${element.name}>: ${quoted(element.text)} is no number: its exponent has no digits.`,
  }));
}

/** libxml2's own words, without the namespaces that make them hard to read unless they are the fault. */
function inPlainerWords(error: string, element: XmlElement): string {
  const id = /'([^']*)' is not a valid value of the atomic type 'xs:ID'/.exec(error)?.[1];
  if (id && PLAIN_NAME.test(id)) return explainRepeatedId(id);
  const namespaces = new Set(error.match(/\{[^{}']*\}(?=\w)/g));
  const isOfNamespace = namespaces.size > 1 && error.split(`}${element.name}`).length > 2;
  const words = isOfNamespace ? error : error.replace(/\{[^{}']*\}(?=\w)/g, '');
  return words
    .replace(/^Element '[^']*'/, `<${element.name}>`)
    .replace(/\[facet '\w+'\] /, '')
    .trim()
    .slice(0, 500);
}

function idsAround(element: XmlElement): Pick<Finding, 'situationId' | 'recordId'> {
  let inner: XmlElement | undefined;
  for (let step: XmlElement | undefined = element; step; inner = step, step = step.parent) {
    const recordElements = partOfItem(step.name)?.versioning?.recordElements;
    const record = inner && recordElements?.includes(inner.name) ? inner : undefined;
    if (recordElements) return { situationId: step.attributes.id?.trim(), recordId: record?.attributes.id?.trim() };
  }
  return {};
}

/** Has libxml2 validate a whole well-formed message, for a schema that uses more of XSD than our validator judges. */
export function validateWhole(set: SchemaSet, text: Uint8Array, setup: MessageSetup): WholeResult {
  const { context, findingsPerRule, limits } = setup;
  const xml = Buffer.from(text.buffer, text.byteOffset, text.length).toString();
  const scan = scanXml(xml, { maxNodes: limits.pieceNodes });
  if (scan.fault) return { unusable: tooLargeForLibxml('pieceNodes') };
  const root = readHead(scan.root as XmlElement, context, PARTS).root as XmlElement;
  const model = models.get(set.fingerprint) ?? readSchemaModel(Object.values(set.files));
  models.set(set.fingerprint, model);
  const { elements, coverage } = coveredBy(model, root);
  const slips = setup.meantNamespaces && new NamespaceSlips(setup.meantNamespaces);
  const misnamed = coverage === 'all' && misnamedRoot(model, root, slips);
  const faults = misnamed ? [{ element: root, message: misnamed }] : [];
  for (const top of elements) {
    const type = model.roots.has(expand(top)) ? undefined : declaredType(model, top);
    if (misnamed && !type) continue;
    let validator: XsdValidator;
    try {
      validator = validatorFor(set, type);
    } catch (error) {
      return { unusable: (error as Error).message };
    }
    const alone = standingAlone(model, top, Boolean(type));
    for (const { xpath = '', message } of parseAndValidate(
      slips ? Buffer.from(mendNamespaces(alone.toString(), top, model, slips)) : alone,
      validator,
    )) {
      const element = xpath.split('/').slice(2).reduce(stepDown, top);
      faults.push({ element, message: inPlainerWords(message, element) });
    }
    for (const fault of bareExponents(model, top)) faults.push(fault);
  }
  const positionOf = positionsIn(xml);
  const findings = faults.slice(0, findingsPerRule).map(
    ({ element, message }): Finding => ({
      rule: 'schema',
      severity: 'error',
      message,
      ...positionOf(element.start),
      path: pathOf(element),
      ...idsAround(element),
    }),
  );
  const count = faults.length - findings.length;
  return {
    findings,
    omitted: count ? [{ rule: 'schema', severity: 'error', count }] : undefined,
    keys: [],
    national: 0,
    slips: slips?.used.map((slip) => ({ ...slip, at: { ...positionOf(slip.at.start), path: pathOf(slip.at) } })),
    places: faults.map(({ element }) => positionOf(element.start)),
    coverage,
  };
}
