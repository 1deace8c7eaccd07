import type { IncomingMessage } from 'node:http';
import { TLSSocket } from 'node:tls';
import { OTHERS, type Publication } from '../../../../shared/model/publication.ts';
import { secretOwnerOf } from '../../../config/publications.ts';
import type { SecretStore } from '../../../config/suppliers/secrets.ts';
import { certificatesIn, isIssuedUnder, isOneOf } from '../../../platform/network/trust.ts';
import { type AccessCheck, ASK_FOR_PASSWORD, createAccessCheck, senderOf } from '../../push/access-check.ts';
import { textReply } from '../../push/replies.ts';
import { readTlsFiles } from '../../tls-files.ts';

export interface PartnerAccess {
  check: AccessCheck;
  /** Whose request it was, once it has been checked. */
  partnerOf(request: IncomingMessage): string;
  /** The partners' certificates as PEM, where they have any. The port then takes no other. */
  authority?: string;
}

function userOf({ headers }: IncomingMessage): string | undefined {
  const given = /^Basic +(.*)/i.exec(headers.authorization ?? '')?.[1];
  return given && Buffer.from(given, 'base64').toString().split(':')[0];
}

function showsOneOf({ socket }: IncomingMessage, trusted: ReturnType<typeof certificatesIn>): boolean {
  const presented = socket instanceof TLSSocket ? socket.getPeerCertificate(true) : undefined;
  return presented?.raw !== undefined && (isOneOf(presented, trusted) || isIssuedUnder(presented, trusted));
}

/** Tells the partners that pull apart, by user name or certificate. Each must show all that it has. */
export async function partnerAccess(
  { partners, open }: Publication,
  secrets: Pick<SecretStore, 'read'>,
): Promise<PartnerAccess> {
  const pulling = await Promise.all(
    partners.flatMap(({ delivery, ...partner }) => {
      if (delivery.kind !== 'pull') return [];
      const { password } = secrets.read(secretOwnerOf({ ...partner, delivery }), delivery.user ? ['password'] : []);
      return readTlsFiles({ authority: delivery.certificate }).then(({ authority }) => ({
        id: partner.id,
        user: delivery.user,
        authority,
        trusted: authority ? certificatesIn(authority) : undefined,
        check: delivery.user && !password ? undefined : createAccessCheck(delivery, password),
      }));
    }),
  );
  const asked = new WeakMap<IncomingMessage, string>();

  const check: AccessCheck = (request) => {
    const user = userOf(request);
    const fitting = pulling.filter(({ trusted }) => !trusted || showsOneOf(request, trusted));
    const partner = fitting.find((one) => one.user && one.user === user) ?? fitting.find((one) => !one.user);
    if (partner) asked.set(request, partner.id);
    if (partner?.check) {
      const refused = partner.check(request);
      const remedy = "Check that the client has what this partner's settings say.";
      return refused && { reply: refused.reply, problem: refused.problem && { ...refused.problem, remedy } };
    }
    if (open && !partner) return undefined;
    const wantsPassword = fitting.some((one) => one.user);
    // Many clients give the password only after a 401.
    if (wantsPassword && user === undefined) return { reply: ASK_FOR_PASSWORD };
    return {
      reply: wantsPassword ? ASK_FOR_PASSWORD : textReply(403, 'This publication is for its partners.'),
      problem: partner
        ? { message: "The partner's password is not set, or cannot be read here.", remedy: 'Enter it again.' }
        : { message: `${senderOf(request)} is no partner.`, remedy: 'Add it as one, if it may pull.' },
    };
  };

  return {
    check,
    partnerOf: (request) => asked.get(request) ?? OTHERS,
    authority: pulling.flatMap(({ authority }) => authority ?? []).join('\n') || undefined,
  };
}
