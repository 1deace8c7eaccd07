import { quoted } from '../../../base/wording.ts';
import type { Rule } from '../../rule.ts';

/** Suppliers write one number as "1", "01" and "1.0". */
const differs = (named: string | undefined, held: string | undefined): boolean =>
  Boolean(named && held) && named !== held && Number(named) !== Number(held);

export const tableVersionDiffers: Rule = {
  id: 'table-version-differs',
  severity: 'warning',
  group: 'delivery',
  description: 'A reference must name the version that the table, or its row, has.',
  why: 'A consumer that joins by id and version finds nothing. One that joins by id may take an outdated position or lane.',
  remedy: 'Refer to the published version. If the table here is the outdated one, fetch it again.',
  joined({ id, terms: { version = '' } }, row) {
    const held = row?.terms.version ?? '';
    if (!differs(version, held)) return undefined;
    return {
      message: `This refers to version ${quoted(version)} of ${quoted(id)}, but the table has ${quoted(held)}.`,
    };
  },
  tableReference({ id, version = '' }, { version: held = '' }) {
    if (!differs(version, held)) return undefined;
    return {
      message: `This refers to version ${quoted(version)} of the table ${quoted(id)}, which has ${quoted(held)}.`,
    };
  },
};
