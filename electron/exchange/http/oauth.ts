import { createHash } from 'node:crypto';
import { z } from 'zod';
import type { Time } from '../../../shared/base/time.ts';
import { tryOr } from '../../../shared/base/try-or.ts';
import { span } from '../../../shared/base/wording.ts';
import type { OAuth, PullSource } from '../../../shared/model/supplier.ts';
import type { Secrets } from '../../config/suppliers/secrets.ts';
import { KeyedQueue } from '../../platform/keyed-queue.ts';
import { gunzipHead, peekBody } from '../body.ts';
import { Failure } from '../failure.ts';
import { retryTime } from '../pull/answers.ts';
import { redactor } from '../redaction.ts';
import type { Answer, AttemptSummary, Client } from './client.ts';
import { explainStatus } from './explanations.ts';
import { FORM_TYPE, postOf } from './post.ts';

interface Token {
  access: string;
  refresh?: string;
  issuedAt: Time;
  /** Infinite where the server names no lifetime: then only a 401 tells. */
  renewAt: Time;
}

export interface TokenNeeds {
  source: PullSource;
  auth: OAuth;
  secrets: Secrets;
  /** Runs a client for the token address, which logs and redacts like any other. */
  withClient<Result>(source: PullSource, secrets: Secrets, work: (client: Client) => Promise<Result>): Promise<Result>;
}

/** What is remembered of a login. It is never written to disk. */
interface Session {
  token?: Token;
  /** The server wants the client's id and secret in the form, and not as Basic authentication. */
  isClientInForm?: boolean;
}

type Outcome = AttemptSummary & { token?: Token };

const ANSWER_BYTES = 256 * 1024;
const RENEW_BEFORE_MS = 60_000;
const MAX_REASON_LENGTH = 300;
const REMEDY =
  "Check the token address, the client's id and secret, the user and the scope in the supplier's settings.";

const answerSchema = z.object({
  access_token: z
    .string()
    .regex(/^[\x21-\x7e]+$/)
    .optional()
    .catch(undefined),
  refresh_token: z.string().min(1).optional().catch(undefined),
  expires_in: z.coerce.number().positive().optional().catch(undefined),
  error: z.string().optional().catch(undefined),
  error_description: z.string().optional().catch(undefined),
});
type TokenAnswer = z.infer<typeof answerSchema>;

/** By login, so that a supplier's addresses share one token: some servers revoke the last when they issue the next. */
const sessions = new Map<string, Session>();
const queue = new KeyedQueue();

/** Older servers answer with a form. */
async function readAnswer({ body }: Answer): Promise<TokenAnswer> {
  const text = new TextDecoder().decode(gunzipHead((await peekBody(body, ANSWER_BYTES)).bytes));
  const fields = tryOr((): unknown => JSON.parse(text), Object.fromEntries(new URLSearchParams(text.trim())));
  return answerSchema.safeParse(fields).data ?? {};
}

function refusal({ status, url, headers }: Answer, said: TokenAnswer, redact: Client['redact']): Failure {
  const { access_token: access = '', refresh_token: refresh = '' } = said;
  const words = [said.error, said.error_description].filter(Boolean).join(': ');
  const reason = redactor({ access, refresh })(redact(words)).slice(0, MAX_REASON_LENGTH);
  const { message, remedy } = explainStatus(status, url.host);
  const what = status === 200 && !reason ? `The answer of ${url.host} holds none that can be used.` : message;
  return new Failure(
    {
      message: `No OAuth token was issued. ${what}${reason && ` It says: ${reason}`}`,
      remedy: status >= 500 || status === 429 ? remedy : REMEDY,
    },
    { status, retryAt: retryTime(headers, Date.now()) },
  );
}

/** Leaves the placeholders of secrets as they are. */
const formOf = (fields: Record<string, string | undefined>): string =>
  new URLSearchParams(Object.entries(fields).filter((field): field is [string, string] => field[1] !== undefined))
    .toString()
    .replace(/%7B%7B([\w-]+)%7D%7D/g, '{{$1}}');

function tokenRequest({ source, auth, secrets }: TokenNeeds, isClientInForm: boolean, refresh?: string): PullSource {
  const { tokenUrl, clientId, user, scope } = auth;
  const hasSecret = clientId !== undefined && Object.hasOwn(secrets, 'client-secret');
  const isBasic = hasSecret && !isClientInForm;
  const grant = user
    ? { grant_type: 'password', username: user, password: '{{password}}', scope }
    : { grant_type: 'client_credentials', scope };
  const client = isBasic ? {} : { client_id: clientId, client_secret: hasSecret ? '{{client-secret}}' : undefined };
  const { intervalSeconds, timeoutSeconds, tls, proxy } = source;
  return {
    kind: 'http',
    url: tokenUrl,
    intervalSeconds,
    timeoutSeconds,
    tls,
    proxy,
    headers: { accept: 'application/json', ...(isBasic && { authorization: 'Basic {{client-id-and-secret}}' }) },
    contentType: FORM_TYPE,
    body: formOf({
      ...(refresh ? { grant_type: 'refresh_token', refresh_token: '{{refresh-token}}' } : grant),
      ...client,
    }),
  };
}

/** Undefined where the server refused in a way that another request may get past. */
async function requestToken(needs: TokenNeeds, session: Session, isClientInForm: boolean): Promise<Token | undefined> {
  const refresh = session.token?.refresh;
  const request = tokenRequest(needs, isClientInForm, refresh);
  const login = Buffer.from(`${needs.auth.clientId}:${needs.secrets['client-secret']}`).toString('base64');
  const secrets = { ...needs.secrets, 'client-id-and-secret': login, 'refresh-token': refresh ?? '' };
  const issuedAt = Date.now();

  async function read(answer: Answer, client: Client): Promise<Outcome> {
    const said = await readAnswer(answer);
    const { status } = answer;
    if (status < 300 && said.access_token) {
      const lifeMs = (said.expires_in ?? Number.POSITIVE_INFINITY) * 1000;
      const renewAt = issuedAt + lifeMs - Math.min(RENEW_BEFORE_MS, lifeMs / 2);
      const token = { access: said.access_token, refresh: said.refresh_token ?? refresh, issuedAt, renewAt };
      return { token, result: `A token${Number.isFinite(lifeMs) ? ` for ${span(lifeMs)}` : ''}` };
    }
    if (refresh && status !== 429) return { result: 'The token was not refreshed, so a new one is asked for' };
    // A wrong password is not sent twice: that would lock the account sooner.
    const mayWantForm = request.headers?.authorization && [400, 401, 403].includes(status);
    if (mayWantForm && said.error !== 'invalid_grant' && session.isClientInForm === undefined)
      return { result: "The client's Basic authentication was refused, so it is sent in the form" };
    throw refusal(answer, said, client.redact);
  }

  const { token } = await needs.withClient(request, secrets, (client) =>
    client.ask({ url: client.home, post: postOf(request) }, (answer) => read(answer, client)),
  );
  if (token) session.isClientInForm = isClientInForm;
  return token;
}

/** A token that is good for now. `refused` is one that the supplier has just answered with 401. */
export function accessToken(needs: TokenNeeds, refused?: string): Promise<{ access: string; isNew: boolean }> {
  const { auth, secrets } = needs;
  const key = createHash('sha256')
    .update(JSON.stringify([auth, secrets.password, secrets['client-secret']]))
    .digest('hex');
  const session = sessions.get(key) ?? {};
  sessions.set(key, session);
  return queue.run(key, async () => {
    const now = Date.now();
    const held = session.token;
    if (held && held.access !== refused && now >= held.issuedAt && now < held.renewAt)
      return { access: held.access, isNew: false };
    const ask = (): Promise<Token | undefined> => requestToken(needs, session, session.isClientInForm ?? false);
    session.token = held?.refresh ? await ask() : undefined;
    session.token ??= (await ask()) ?? (await requestToken(needs, session, true));
    return { access: (session.token as Token).access, isNew: true };
  });
}
