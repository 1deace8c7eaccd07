import type { ReplyAs } from '../../../shared/model/supplier.ts';
import type { Reply } from './replies.ts';

/** What a version 3 answer says, in either encoding. */
export interface ExchangeAnswer {
  protocol: string;
  status: string;
  returnStatus: string;
  reason?: string;
  sessionId?: string;
  replyAs?: ReplyAs;
}

function agent(replyAs: ReplyAs | undefined): object {
  if (!replyAs) return {};
  const { country, nationalIdentifier } = replyAs;
  return country ? { internationalIdentifier: { country, nationalIdentifier } } : { name: nationalIdentifier };
}

export function jsonReply(httpStatus: number, answer: ExchangeAnswer): Reply {
  const { protocol, status, returnStatus, reason, sessionId, replyAs } = answer;
  const exchangeInformation = {
    exchangeContext: {
      codedExchangeProtocol: { value: protocol },
      exchangeSpecificationVersion: '2020',
      supplierOrCisRequester: agent(replyAs),
    },
    dynamicInformation: {
      exchangeStatus: { value: status },
      messageGenerationTimestamp: new Date().toISOString(),
      returnInformation: {
        returnStatus: { value: returnStatus },
        returnStatusReason: reason && { values: [{ lang: 'en', value: reason }] },
      },
      sessionInformation: sessionId ? { sessionID: sessionId } : undefined,
    },
  };
  const headers = { 'content-type': 'application/json' };
  return { status: httpStatus, headers, body: JSON.stringify({ exchangeInformation }) };
}

/** `sender`: sending the same again will not help. `receiver`: it may. */
export const jsonFault = (blame: 'sender' | 'receiver', reason: string): Reply =>
  jsonReply(blame === 'sender' ? 400 : 500, {
    protocol: 'statefulPush',
    status: 'online',
    returnStatus: 'fail',
    reason,
  });
