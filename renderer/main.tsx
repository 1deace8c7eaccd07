import './platform/desktop/forget-token.ts';
import './ui/styles/index.css';
import { QueryClientProvider } from '@tanstack/react-query';
import { createRoot } from 'react-dom/client';
import { App } from './app/app.tsx';
import { queryClient } from './platform/api/client.ts';
import { followEvents } from './platform/api/events.ts';
import { currentView } from './platform/navigation.ts';
import { prefetchRows } from './publications/situations/use-rows.ts';

followEvents();
if (currentView() === 'situations') prefetchRows();
createRoot(document.getElementById('root') as HTMLElement).render(
  <QueryClientProvider client={queryClient}>
    <App />
  </QueryClientProvider>,
);
