import type { Time } from '../../base/time.ts';
import { isTrue } from '../../datex/values.ts';
import { child, children, type XmlElement } from '../../document/element.ts';
import type { ReadingContext } from '../../model/situation.ts';
import { identityOf, timeOf } from './fields.ts';

/** What a publication says once for all of its statuses. Plain JSON. */
export interface PublicationDefaults {
  publicationTime?: Time;
  time?: Time;
  isForecast?: boolean;
  /** The table that it names, if it names only one. */
  table?: { id: string; version?: string };
}

const TABLE_REFERENCES = ['measurementSiteTableReference', 'parkingTableReference', 'tableReference'];

export function readDefaults(publication: XmlElement | undefined, context: ReadingContext): PublicationDefaults {
  const inner = child(publication, 'genericPublicationExtension')?.children[0] ?? publication;
  const tables = TABLE_REFERENCES.flatMap((name) => children(inner, name));
  const table = tables.length === 1 ? identityOf(tables[0]) : undefined;
  return {
    publicationTime: timeOf(child(publication, 'publicationTime'), context),
    time: timeOf(child(publication, 'timeDefault'), context),
    isForecast: isTrue(child(publication, 'forecastDefault')),
    table: table && { id: table.id, version: table.version },
  };
}
