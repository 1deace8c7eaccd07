import type { Time } from '../../../../shared/base/time.ts';
import { children, type XmlElement } from '../../../../shared/document/element.ts';
import { elementNameOf } from '../../../../shared/document/json/names.ts';
import { type JsonNode, scanJson } from '../../../../shared/document/json/scan.ts';
import { blanked } from '../../../../shared/document/preamble.ts';
import { Failure } from '../../failure.ts';
import type { PublishedSituation } from '../situation-text.ts';

const isScalar = ({ kind }: JsonNode): boolean => kind !== 'object' && kind !== 'array';

/** Writes a value again, with `replace` giving the text of some nodes' values, or null to leave one out. */
function rewritten(
  json: string,
  node: JsonNode,
  replace: (node: JsonNode) => string | null | undefined,
): string | null {
  const own = replace(node);
  if (own === null) return null;
  const name = json.slice(node.start, node.valueStart);
  if (own !== undefined) return name + own;
  if (isScalar(node)) return json.slice(node.start, node.end);
  const inner = node.children.flatMap((one) => rewritten(json, one, replace) ?? []);
  if (node.kind === 'object') return `${name}{${inner.join(',')}}`;
  return inner.length === 0 && node.children.length > 0 ? null : `${name}[${inner.join(',')}]`;
}

/** As `cutSituation`, for a situation that came as JSON. Its records are to be joined by commas. */
export function cutJsonSituation(text: string, situation: XmlElement, without: XmlElement[]): PublishedSituation {
  const json = text.replace(/^"\w+"\s*:/, blanked);
  const members = scanJson(json).root?.children ?? [];
  const leftOut = new Set(without.map(({ start }) => start));
  const written = (nodes: JsonNode[]): string[] =>
    nodes.flatMap((node) => rewritten(json, node, ({ start }) => (leftOut.has(start) ? null : undefined)) ?? []);
  const lists = members.filter(({ name }) => elementNameOf(name) === 'situationRecord');
  const items = lists.flatMap((list) => (list.kind === 'array' ? list.children : list));
  const records = children(situation, 'situationRecord').map(({ start, end, attributes }) => {
    // One object may wrap several records, which share its plain members.
    const item = items.find((one) => one.start <= start && start < one.end);
    const own = item?.children.filter((one) => isScalar(one) || (one.start >= start && one.end <= end)) ?? [];
    return { id: attributes.id ?? '', xml: `{${written(own).join(',')}}`, inherited: {} };
  });
  const head = [...written(members.filter((one) => !lists.includes(one))), JSON.stringify(lists[0]?.name ?? '')];
  return {
    id: situation.attributes.id ?? '',
    before: `{${head.join(',')}:[`,
    after: ']}',
    inherited: {},
    inner: {},
    records,
  };
}

/** A snapshot in the dialect of `model`, which is one of the supplier's messages. */
export function composeJson(model: string, situations: PublishedSituation[], time: Time): Buffer {
  const texts = situations.map(
    ({ before, records, after }) => before + records.map(({ xml }) => xml).join(',') + after,
  );
  let list: string | undefined = `[${texts.join(',\n')}]`;
  const enumerated = ({ kind }: JsonNode, value: string): string =>
    JSON.stringify(kind === 'object' ? { value } : value);

  function replace(node: JsonNode): string | null | undefined {
    const name = elementNameOf(node.name);
    if (name === 'publicationTime') return JSON.stringify(new Date(time));
    if (name === 'updateMethod') return enumerated(node, 'snapshot');
    if (name === 'codedExchangeProtocol') return enumerated(node, 'snapshotPull');
    if (/^(informationManagement|sessionInformation|messageSequencingNumber|completedPayloa?d)$/.test(name))
      return null;
    if (name !== 'situation') return undefined;
    const own = list ?? null;
    list = undefined;
    return own;
  }

  const { root } = scanJson(model);
  const json = root && rewritten(model, root, replace);
  if (json && (list === undefined || situations.length === 0)) return Buffer.from(json);
  throw new Failure({
    message: 'The archive holds no message that shows how the supplier writes its JSON.',
    remedy: 'The records can be published after its next message with situations.',
  });
}
