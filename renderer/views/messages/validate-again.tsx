import { useMutation } from '@tanstack/react-query';
import { RefreshCw } from 'lucide-react';
import type { ReactElement } from 'react';
import { api, queryClient, unwrap } from '../../platform/api/client.ts';
import { plural } from '../../ui/format.ts';
import { ButtonMenu, MenuItem, MenuLabel } from '../../ui/menu.tsx';
import { toast } from '../../ui/toast.tsx';
import { listedLabel, type Scope, type Selection, selectedLabel } from './scope.ts';

export function ValidateAgain({ ids, filter }: Scope): ReactElement {
  const validate = useMutation({
    mutationFn: (json: Selection) => unwrap(api.messages.validation.$post({ json })),
    onSuccess: ({ validated }) => toast(`Validated ${plural(validated, 'message')} again.`),
    onSettled: () => queryClient.invalidateQueries({ queryKey: ['findings'] }),
  });
  return (
    <ButtonMenu label="Validate again" icon={RefreshCw} busy={validate.isPending} disabled={ids.length === 0}>
      <MenuLabel>With today’s schemas and rules</MenuLabel>
      <MenuItem onSelect={() => validate.mutate({ ids })}>{selectedLabel(ids)}</MenuItem>
      <MenuItem onSelect={() => validate.mutate(filter)}>{listedLabel(filter)}</MenuItem>
    </ButtonMenu>
  );
}
