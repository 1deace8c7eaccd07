import { useQuery } from '@tanstack/react-query';
import { ChevronDown, ChevronUp } from 'lucide-react';
import { type ReactElement, useEffect, useEffectEvent, useState } from 'react';
import { positionsIn, shifted } from '../../../shared/document/positions.ts';
import { matchesIn } from '../../../shared/document/search.ts';
import { encodingName } from '../../../shared/model/message.ts';
import { queryClient, unwrap } from '../../platform/api/client.ts';
import { IconButton } from '../../ui/button.tsx';
import { SearchInput } from '../../ui/fields.tsx';
import { errorText, formatCount } from '../../ui/format.ts';
import { toastError } from '../../ui/toast.tsx';
import { useDebounced } from '../../ui/use-debounced.ts';
import type { Target } from '../../widgets/xml/xml-editor.tsx';
import { messageApi, type PagedMessage, pageQuery } from './queries.ts';

interface MessageSearchProps {
  message: PagedMessage;
  words: string;
  onChange(words: string): void;
  onGoTo(target: Target): void;
}

/** Finds the match with that number, counted from 0 through all pages, by fetching only its own page. */
async function locate(
  message: PagedMessage,
  words: string,
  perPage: number[],
  match: number,
): Promise<Target | undefined> {
  let rest = match;
  for (const [page, start] of message.pages.entries()) {
    const count = perPage[page] ?? 0;
    if (rest < count) {
      const { text } = await queryClient.fetchQuery(pageQuery(message.id, page));
      return { ...shifted(start, positionsIn(text)(matchesIn(text, words)[rest] ?? 0)), length: words.length };
    }
    rest -= count;
  }
  return undefined;
}

/** Searches the whole message, whichever page is shown. */
export function MessageSearch({ message, words: typed, onChange, onGoTo }: MessageSearchProps): ReactElement {
  const words = useDebounced(typed);
  const [place, setPlace] = useState({ words, steps: 0 });
  const { data, error } = useQuery({
    queryKey: ['message-matches', message.id, words],
    queryFn: ({ signal }) =>
      unwrap(messageApi.matches.$get({ param: { id: message.id }, query: { text: words } }, { init: { signal } })),
    enabled: words !== '',
  });
  const total = data?.perPage.reduce((sum, count) => sum + count, 0) ?? 0;
  const steps = place.words === words ? place.steps : 0;
  const matchAfter = (taken: number): number => ((taken % total) + total) % total;
  const step = (by: number): void => setPlace({ words, steps: steps + by });

  const find = useEffectEvent((perPage: number[], taken: number) => locate(message, words, perPage, matchAfter(taken)));
  const goTo = useEffectEvent(onGoTo);
  useEffect(() => {
    let wanted = true;
    if (data) find(data.perPage, steps).then((target) => wanted && target && goTo(target), toastError);
    return () => {
      wanted = false;
    };
  }, [data, steps]);

  const found = total ? `${formatCount(matchAfter(steps) + 1)} of ${formatCount(total)}` : 'No match';
  const progress = data ? found : 'Searching…';
  return (
    <>
      <SearchInput
        label={`Search the ${encodingName(message)}`}
        value={typed}
        maxLength={500}
        onChange={onChange}
        onKeyDown={(event) => event.key === 'Enter' && step(event.shiftKey ? -1 : 1)}
      />
      <span className="message-matches muted small numeric" role="status">
        {words && (error ? errorText(error) : progress)}
      </span>
      {total > 1 && (
        <span className="message-stepper">
          <IconButton size="small" icon={ChevronUp} label="Previous match (Shift+Enter)" onClick={() => step(-1)} />
          <IconButton size="small" icon={ChevronDown} label="Next match (Enter)" onClick={() => step(1)} />
        </span>
      )}
    </>
  );
}
