import { useMutation } from '@tanstack/react-query';
import { RefreshCw } from 'lucide-react';
import type { ReactElement } from 'react';
import { api, queryClient, unwrap } from '../api/client.ts';
import { Button } from '../ui/button.tsx';
import { plural } from '../ui/format.ts';
import { toast } from '../ui/toast.tsx';

export function ValidateAgain({ messageIds }: { messageIds: string[] }): ReactElement {
  const validate = useMutation({
    mutationFn: () => unwrap(api.messages.validation.$post({ json: { messageIds } })),
    onSuccess: ({ validated }) => toast(`Validated ${plural(validated, 'message')} again.`),
    onSettled: () => queryClient.invalidateQueries({ queryKey: ['findings'] }),
  });
  return (
    <Button
      icon={RefreshCw}
      busy={validate.isPending}
      disabled={messageIds.length === 0}
      title="Judge the selected messages with today's schemas and rule settings."
      onClick={() => validate.mutate()}
    >
      Validate again
    </Button>
  );
}
