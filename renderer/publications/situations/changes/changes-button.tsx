import { ScrollText } from 'lucide-react';
import type { ReactElement } from 'react';
import { useCell } from '../../../platform/cell.ts';
import { useKeys } from '../../../platform/shortcuts.ts';
import { Badge } from '../../../ui/badge.tsx';
import { Button } from '../../../ui/button.tsx';
import { useDebounced } from '../../../ui/use-debounced.ts';
import type { SituationsViewModel } from '../view-model.ts';
import { isLogOpen, useChanges } from './use-changes.ts';

export function ChangesButton({ model }: { model: SituationsViewModel }): ReactElement {
  const isOpen = useCell(isLogOpen);
  const filter = useDebounced(model.filter);
  const unseen = useChanges({ filter, limit: 0 }, !isOpen && !model.loading).data?.total ?? 0;
  const toggle = (): void => isLogOpen.set(!isOpen);
  useKeys({ c: toggle });
  return (
    <Button icon={ScrollText} title="What has changed in this view (C)" aria-pressed={isOpen} onClick={toggle}>
      Changes
      {unseen > 0 && !isOpen && (
        <Badge tone="info" title="Since you last looked">
          {unseen > 99 ? '99+' : unseen}
        </Badge>
      )}
    </Button>
  );
}
