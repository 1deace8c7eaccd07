import { Hono } from 'hono';
import { recordingsOf } from '../../shared/model/recording.ts';
import type { Destination } from '../ingest/open-files.ts';
import { knownRecording, playlistOf } from '../ingest/recordings/playlist.ts';

export function recordingRoutes({ suppliers, store }: Destination) {
  return new Hono()
    .get('/', (c) => c.json(recordingsOf(suppliers.list())))
    .get('/:id/playlist', (c) => c.json(playlistOf(store, knownRecording(suppliers, c.req.param('id')))));
}
