import { join } from 'node:path';
import { root } from '../../scripts/project.ts';
import { publication, record, situation } from '../support/feeds.ts';

const folder = process.arch === 'x64' ? 'linux-unpacked' : `linux-${process.arch}-unpacked`;

/** What `npm run check-packed` has just packed. */
export const PROGRAM = join(root, 'release', folder, 'datex-viewer');
export const SCHEMA = join(root, 'test/fixtures/workbench/defined.xsd');

export const SOUND = publication([situation('S1', record('S1-1', { comment: 'Łódź' })), situation('S2')]);
export const FAULTY = SOUND.replace('>certain<', '>certian<');
