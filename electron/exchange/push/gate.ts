import { createHash, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { BlockList, isIPv6 } from 'node:net';
import type { Problem } from '../../../shared/model/attempt.ts';
import type { PushSource } from '../../../shared/model/supplier.ts';
import { type Reply, textReply } from './replies.ts';

/** Why a request may not come in, or undefined where it may. */
export type Gate = (request: IncomingMessage) => { problem: Problem; reply: Reply } | undefined;

const familyOf = (address: string): 'ipv4' | 'ipv6' => (isIPv6(address) ? 'ipv6' : 'ipv4');
const digestOf = (value: string | Buffer): Buffer => createHash('sha256').update(value).digest();

export const senderOf = ({ socket }: IncomingMessage): string => socket.remoteAddress?.replace(/^::ffff:/, '') ?? '';

function addressList(entries: string[]): BlockList {
  const list = new BlockList();
  for (const entry of entries) {
    const [address = '', prefix] = entry.split('/');
    if (prefix) list.addSubnet(address, Number(prefix), familyOf(address));
    else list.addAddress(address, familyOf(address));
  }
  return list;
}

export function createGate({ allow = [], user }: PushSource, password = ''): Gate {
  const allowed = addressList(allow);
  const expected = digestOf(`${user}:${password}`);
  return (request) => {
    const sender = senderOf(request);
    if (allow.length > 0 && !allowed.check(sender, familyOf(sender))) {
      return {
        problem: {
          message: `${sender} is not an allowed address.`,
          remedy: "If it is the supplier's, add it in the settings.",
        },
        reply: textReply(403, 'Your address is not allowed.'),
      };
    }
    const given = /^Basic +(.*)/i.exec(request.headers.authorization ?? '')?.[1];
    if (!user || timingSafeEqual(expected, digestOf(Buffer.from(given ?? '', 'base64')))) return undefined;
    return {
      problem: {
        message: `${sender} gave ${given ? 'a wrong' : 'no'} user name or password.`,
        remedy: 'Check that the supplier has the ones in the settings.',
      },
      reply: textReply(401, 'A user name and password are needed.', {
        'www-authenticate': 'Basic realm="DATEX II", charset="UTF-8"',
      }),
    };
  };
}
