import type { Time } from '../../../shared/base/time.ts';
import { readTime } from '../../../shared/datex/time.ts';
import { child, prefixOf, type XmlElement } from '../../../shared/document/element.ts';
import { parseXml } from '../../../shared/document/parse.ts';
import { type Departure, type Edit, edited } from './situation-text.ts';

const VERSION_ATTRIBUTE = /^(<(?:[^"'>]|"[^"]*"|'[^']*')*?\sversion\s*=\s*["'])(\d+)(?=["'])/;

const raised = (version: string): string => String(BigInt(version) + 1n);

/** A record of version 1 or 2 with the `management` that tells of its departure. An end or cancel is a new version. */
export function departedRecord(xml: string, departure: Departure, time: Time): string {
  const record = parseXml(xml) as XmlElement;
  const prefix = prefixOf(record.qualifiedName);
  const tag = (name: string, content: string): string => {
    const qualified = prefix ? `${prefix}:${name}` : name;
    return `<${qualified}>${content}</${qualified}>`;
  };
  const edits: Edit[] = [];

  /** Replaces the element of that name, or else puts it after `previous`. */
  function put(parent: XmlElement | undefined, name: string, content: string, previous?: XmlElement): void {
    const { start, end } = child(parent, name) ?? { start: previous?.end, end: previous?.end };
    if (start !== undefined && end !== undefined) edits.push({ start, end, text: tag(name, content) });
  }

  const timeIn = (parent: XmlElement | undefined, name: string): Time | undefined =>
    readTime(child(parent, name)?.text.trim(), {});
  const management =
    departure === 'filter'
      ? tag('filterExitManagement', tag('filterEnd', 'false') + tag('filterOutOfRange', 'true'))
      : tag('lifeCycleManagement', tag(departure, 'true'));
  put(record, 'management', management, child(record, 'groupOfLocations') ?? record.children.at(-1));
  if (departure === 'filter') return edited(xml, edits);

  // The supplier's clock may be ahead of ours, and the last version must not seem older than the one before.
  const versionTime = Math.max(time, timeIn(record, 'situationRecordVersionTime') ?? time);
  put(record, 'situationRecordVersionTime', new Date(versionTime).toISOString());
  const version = child(record, 'situationRecordVersion')?.text.trim() ?? '';
  if (/^\d+$/.test(version)) put(record, 'situationRecordVersion', raised(version));
  const period = child(record, 'validity', 'validityTimeSpecification');
  if (departure === 'end' && (timeIn(period, 'overallEndTime') ?? Number.POSITIVE_INFINITY) > time) {
    const end = new Date(Math.max(time, timeIn(period, 'overallStartTime') ?? time));
    put(period, 'overallEndTime', end.toISOString(), child(period, 'overallStartTime'));
  }
  return edited(xml, edits).replace(VERSION_ATTRIBUTE, (_, before, number) => before + raised(number));
}
