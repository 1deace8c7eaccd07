import { createHash, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { BlockList, isIPv6 } from 'node:net';
import type { Time } from '../../../shared/base/time.ts';
import type { Problem } from '../../../shared/model/attempt.ts';
import type { PushSource } from '../../../shared/model/supplier.ts';
import { type Reply, textReply } from './replies.ts';

/** Undefined if the request is allowed. Otherwise the reply, with a problem if the user should see it. */
export type AccessCheck = (request: IncomingMessage) => { reply: Reply; problem?: Problem } | undefined;

const PASSWORD_FOLLOWS_MS = 30_000;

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

export const ASK_FOR_PASSWORD = textReply(401, 'A user name and password are needed.', {
  'www-authenticate': 'Basic realm="DATEX II", charset="UTF-8"',
});

export function createAccessCheck(
  { allow = [], user }: Pick<PushSource, 'allow' | 'user'>,
  password = '',
): AccessCheck {
  const allowed = addressList(allow);
  const expected = digestOf(`${user}:${password}`);
  let hasAdmitted = false;
  let unansweredSince: Time | undefined;

  /** Many senders give the password only after a 401, for every message. That is no fault while it does follow. */
  function isPasswordExpected(): boolean {
    unansweredSince ??= Date.now();
    return hasAdmitted && Math.abs(Date.now() - unansweredSince) < PASSWORD_FOLLOWS_MS;
  }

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
    if (!user || timingSafeEqual(expected, digestOf(Buffer.from(given ?? '', 'base64')))) {
      hasAdmitted = true;
      unansweredSince = undefined;
      return undefined;
    }
    if (!given && isPasswordExpected()) return { reply: ASK_FOR_PASSWORD };
    return {
      problem: {
        message: `${sender} gave ${given ? 'a wrong' : 'no'} user name or password.`,
        remedy: 'Check that the supplier has the ones in the settings.',
      },
      reply: ASK_FOR_PASSWORD,
    };
  };
}
