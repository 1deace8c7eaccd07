import { quoted } from '../../base/wording.ts';
import { compareVersions } from '../../lifecycle/order.ts';
import type { Rule } from '../../publications/rule.ts';

export const changedWithoutVersion: Rule = {
  id: 'changed-without-version',
  severity: 'error',
  group: 'delivery',
  description: 'A record that changes must get a higher version.',
  why: 'A consumer that goes by the version takes the change for a repeat, and goes on showing the old content.',
  source: 'Developers Guide 7.6',
  remedy: 'Raise the version, and set the version time, with every change to a record, its end included.',
  *delivery({ changes }) {
    for (const { kind, before, carried } of changes) {
      if (kind === 'passed-over' || !before || !carried || carried.digest === before.digest) continue;
      // A version time that went back is for version-went-back to report.
      if ((carried.versionTime ?? 0) < (before.versionTime ?? 0) && !carried.statedEnd) continue;
      const byNumber = compareVersions(carried.version, before.version);
      if (byNumber ?? carried.version !== before.version) continue;
      const at = carried.spot;
      const kept = `its version is still ${quoted(carried.version)}`;
      if (carried.statedEnd) {
        if (byNumber === 0 && before.state === 'live')
          yield {
            at,
            record: carried,
            severity: 'warning',
            message: `The record is now ${carried.statedEnd.state}, but ${kept}.`,
          };
      } else if (carried.versionTime === before.versionTime) {
        yield { at, record: carried, message: `The content changed, but ${kept} and its version time is the same.` };
      } else if (byNumber === 0) {
        // Where the version is no number at all, version-format has said so, and the version time does its job.
        yield { at, record: carried, severity: 'warning', message: `The version time moved on, but ${kept}.` };
      }
    }
  },
};
