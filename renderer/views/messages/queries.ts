import {
  queryOptions,
  type UseInfiniteQueryResult,
  type UseQueryOptions,
  type UseQueryResult,
  useInfiniteQuery,
  useQuery,
} from '@tanstack/react-query';
import type { Time } from '../../../shared/base/time.ts';
import { inDocumentOrder, type Position } from '../../../shared/document/positions.ts';
import type { Finding } from '../../../shared/model/finding.ts';
import type { Message, PageStart, Verdict } from '../../../shared/model/message.ts';
import { api, unwrap } from '../../platform/api/client.ts';

const LIST_PAGE = 200;
/** A page of text is megabytes, so it is cached only briefly. */
const KEEP_TEXT_MS = 20_000;

export const messageApi = api.messages[':id'];

export interface MessageFilter {
  supplierId?: string;
  verdict?: Verdict;
  hideUnchanged?: true;
  from?: Time;
  to?: Time;
}

export interface PagedMessage extends Message {
  pages: PageStart[];
}

/** Newest first, a page at a time. */
export function useMessages({ from, to, hideUnchanged, ...filter }: MessageFilter): UseInfiniteQueryResult<Message[]> {
  const query = {
    ...filter,
    hideUnchanged: hideUnchanged?.toString(),
    from: from?.toString(),
    to: to?.toString(),
    limit: String(LIST_PAGE),
  };
  return useInfiniteQuery({
    queryKey: ['messages', 'list', query],
    queryFn: ({ pageParam }) => unwrap(api.messages.$get({ query: { ...query, before: pageParam } })),
    initialPageParam: undefined as string | undefined,
    getNextPageParam: (page) => page[LIST_PAGE - 1]?.id,
    select: ({ pages }) => pages.flat(),
    gcTime: 0,
  });
}

export function useMessage(id: string): UseQueryResult<PagedMessage> {
  return useQuery({ queryKey: ['messages', 'one', id], queryFn: () => unwrap(messageApi.$get({ param: { id } })) });
}

/** Thousands of findings are not fetched again with each new delivery, but when the message is validated again. */
export function useFindings({ id, schema, ruleCounts }: Message): UseQueryResult<Finding[]> {
  return useQuery({
    queryKey: ['findings', id, schema, ruleCounts],
    queryFn: () => unwrap(messageApi.findings.$get({ param: { id } })),
  });
}

export const pageQuery = (id: string, page: number): UseQueryOptions<{ text: string; cut: boolean }> =>
  queryOptions({
    queryKey: ['message-page', id, page] as readonly unknown[],
    queryFn: () => unwrap(messageApi.pages[':page'].$get({ param: { id, page: String(page) } })),
    gcTime: KEEP_TEXT_MS,
  });

export const pageHolding = (pages: PageStart[], position: Position): number =>
  Math.max(
    0,
    pages.findLastIndex((start) => inDocumentOrder(start, position) <= 0),
  );
