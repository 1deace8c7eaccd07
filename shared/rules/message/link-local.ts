import { quoted } from '../../base/wording.ts';
import type { Rule } from '../../publications/rule.ts';
import { isProse } from './prose.ts';

const LINKS = /\b(?:https?|ftp|file):\/\/[^\s"'<>(),;]+/gi;
const PRIVATE_NUMBER =
  /^(0|10|127|169\.254|192\.168|172\.(1[6-9]|2\d|3[01]))\.[\d.]+$|^\[(::1?\]|f[cd]\w\w:|fe[89ab]\w:)/;
const PRIVATE_NAME = /^[\w-]+$|\.(localhost|localdomain|local|internal|intranet|lan|home\.arpa)$/;

function isLocal(link: string): boolean {
  const url = URL.parse(link.replace(/\.+$/, ''));
  return (
    url !== null && (url.protocol === 'file:' || PRIVATE_NUMBER.test(url.hostname) || PRIVATE_NAME.test(url.hostname))
  );
}

export const linkLocal: Rule = {
  id: 'link-local',
  severity: 'warning',
  group: 'message',
  description: 'A link must not lead to localhost or a private network.',
  why: "It works only inside the supplier's own network, and sends everyone else to a machine of their own.",
  remedy: 'Publish the public address.',
  element: {
    wants: (name) => isProse(name) || /url|uri|link|logo|photo/i.test(name),
    check({ text }) {
      const link = text.includes('://') && text.match(LINKS)?.find(isLocal);
      return link ? { message: `${quoted(link)} cannot be reached from outside the supplier's network.` } : undefined;
    },
  },
};
