import './platform/desktop/forget-token.ts';
import './ui/styles/index.css';
import { QueryClientProvider } from '@tanstack/react-query';
import { createRoot } from 'react-dom/client';
import { App } from './app/app.tsx';
import { queryClient } from './platform/api/client.ts';
import { followEvents } from './platform/api/events.ts';
import { currentView } from './platform/navigation.ts';
import { PUBLICATION_TYPES } from './publications/registry.ts';
import { toastError } from './ui/toast.tsx';

const PREFETCH_WAIT_MS = 100;

// A failed mutation shows as a toast, unless it has an `onError` or `meta: { quiet: true }`.
queryClient.getMutationCache().config.onError = (error, _variables, _result, { options }) => {
  if (!options.onError && !options.meta?.quiet) toastError(error);
};
followEvents();
const prefetches = currentView() === 'situations' ? PUBLICATION_TYPES.map((type) => type.prefetch()) : [];
const patience = new Promise((resolve) => setTimeout(resolve, PREFETCH_WAIT_MS));
void Promise.race([Promise.all(prefetches), patience]).then(() =>
  createRoot(document.getElementById('root') as HTMLElement).render(
    <QueryClientProvider client={queryClient}>
      <App />
    </QueryClientProvider>,
  ),
);
