import './desktop/forget-token.ts';
import './styles/index.css';
import { QueryClientProvider } from '@tanstack/react-query';
import { createRoot } from 'react-dom/client';
import { queryClient } from './api/client.ts';
import { followEvents } from './api/events.ts';
import { App } from './app/app.tsx';
import { currentView } from './app/navigation.ts';
import { prefetchRows } from './situations/use-rows.ts';

followEvents();
if (currentView() === 'situations') prefetchRows();
createRoot(document.getElementById('root') as HTMLElement).render(
  <QueryClientProvider client={queryClient}>
    <App />
  </QueryClientProvider>,
);
