import { type ReactElement, useMemo } from 'react';
import { DEFAULT_FILTER } from '../../../shared/publications/situations/filter/filter.ts';
import { matcherOf } from '../../../shared/publications/situations/filter/match.ts';
import { plural } from '../../ui/format.ts';
import { Notice } from '../../ui/states.tsx';
import { currentFilter, type SituationsViewModel } from './view-model.ts';

/** Beside another layer's list the situations' filters are out of sight, and must not hide an accident unnoticed. */
export function HiddenRecordsNotice({ model: { all, filter } }: { model: SituationsViewModel }): ReactElement | false {
  const hidden = useMemo(() => {
    const [isCurrent, isShown] = [matcherOf(DEFAULT_FILTER), matcherOf(filter)];
    return all.filter((entry) => !isShown(entry) && isCurrent(entry)).length;
  }, [all, filter]);
  return (
    hidden > 0 && (
      <Notice tone="warning" action={{ children: 'Show all', onClick: () => currentFilter.set(DEFAULT_FILTER) }}>
        The filters of Situations hide {plural(hidden, 'current record')}.
      </Notice>
    )
  );
}
