import { setImmediate as nextTurn } from 'node:timers/promises';
import { children, visit, type XmlElement } from '../../../../shared/document/element.ts';
import { isJson, parsePiece, parseXml } from '../../../../shared/document/parse.ts';
import type { RecordRow } from '../../../../shared/model/record.ts';
import { isInternal } from '../../../../shared/publications/situations/reading/comments.ts';
import { isRestricted } from '../../../../shared/publications/situations/reading/restriction.ts';
import { scopeFinder } from '../../../storage/situation-scope.ts';
import type { Store } from '../../../storage/store.ts';
import { Failure } from '../../failure.ts';
import { cutSituation, type PublishedRecord, type PublishedSituation } from '../situation-text.ts';
import { cutJsonSituation } from './json-situations.ts';

/** A stored situation without its internal comments. A restricted record leaves a gap in `open`. */
interface PublicPart {
  xml: string;
  namespace: string;
  situation: PublishedSituation;
  open: (PublishedRecord | undefined)[];
  /** Its header restricts it. */
  isClosed: boolean;
}

export interface LiveSituations {
  situations: Map<string, PublishedSituation>;
  /** Missing where there is no situation. */
  namespace?: string;
}

/** Stands for the namespace of situations that came as JSON. */
export const IN_JSON = 'JSON';
const TURN_MS = 8;

/** JSON has no scope. */
function publicPartOf(xml: string, scope: XmlElement | undefined): PublicPart {
  const element = (scope ? parseXml(xml, scope) : parsePiece(xml, 'situation')) as XmlElement;
  const internal: XmlElement[] = [];
  visit(element, (one) => {
    if (isInternal(one) && one.start >= (internal.at(-1)?.end ?? 0)) internal.push(one);
  });
  const situation = (scope ? cutSituation : cutJsonSituation)(xml, element, internal);
  const isClosed = isRestricted(element);
  const open = children(element, 'situationRecord').map((record, index) =>
    isClosed || isRestricted(record) ? undefined : situation.records[index],
  );
  return { xml, namespace: scope ? element.namespace : IN_JSON, situation, open, isClosed };
}

/** Gives the function that turns the wanted ones of all live rows into what may be passed on. It reads a row once. */
export function liveSituationReader(
  store: Store,
): (rows: RecordRow[], wanted: Set<RecordRow>) => Promise<LiveSituations> {
  let known = new Map<number, { part: PublicPart; ordinal: number }>();

  return async (rows, wanted) => {
    const findScope = scopeFinder(store);
    const used: typeof known = new Map();
    const situations = new Map<string, PublishedSituation>();
    const namespaces = new Set<string>();
    const restricted = new Set<string>();
    let last: { part: PublicPart; scope?: string } | undefined;

    async function read({ revision, summary }: RecordRow): Promise<{ part: PublicPart; ordinal: number }> {
      const { xml = '', scope, ordinal = 0 } = store.records.situation(revision) ?? {};
      if (last?.part.xml === xml && last.scope === scope) return { part: last.part, ordinal };
      const around = await findScope(revision);
      if (!around && !isJson(xml))
        throw new Failure({
          message: `The namespaces of record ${summary.id} are not known, because its message has left the archive.`,
          remedy: 'It can be published after the supplier has sent a snapshot.',
        });
      last = { part: publicPartOf(xml, around), scope };
      return { part: last.part, ordinal };
    }

    let turnStart = performance.now();
    for (const row of rows) {
      if (performance.now() - turnStart > TURN_MS) turnStart = await nextTurn().then(() => performance.now());
      const entry = known.get(row.revision) ?? (await read(row));
      used.set(row.revision, entry);
      const { situationId: id, id: recordId } = row.summary;
      const { situation, open, namespace, isClosed } = entry.part;
      // The latest header holds for the whole situation, also for records that came in earlier updates.
      if (isClosed) restricted.add(id);
      else restricted.delete(id);
      const record = open[entry.ordinal];
      if (!record || !wanted.has(row)) continue;
      const records = situations.get(id)?.records ?? [];
      records.push({ ...record, id: recordId });
      situations.set(id, { ...situation, id, records });
      namespaces.add(namespace);
    }
    for (const id of restricted) situations.delete(id);
    known = used;
    if (namespaces.size > 1)
      throw new Failure({
        message: `The records came in several versions (${[...namespaces].join(', ')}), which one message cannot hold.`,
        remedy: 'Give each version a supplier of its own, or wait for a snapshot.',
      });
    return { situations, namespace: [...namespaces][0] };
  };
}
