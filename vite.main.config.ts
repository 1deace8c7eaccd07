import { defineConfig } from 'vite';
import { READING_VERSION } from './electron/storage/database/reading-version.ts';
import { slimCities } from './scripts/slim-cities.ts';

/** The desktop app, the command line and their workers, with every library inside: they run without node_modules. */
export default defineConfig({
  plugins: [slimCities],
  ssr: { noExternal: true, external: ['electron'] },
  define: { BUILT_READING_VERSION: JSON.stringify(READING_VERSION) },
  build: {
    ssr: true,
    target: 'node24',
    outDir: 'dist/main',
    reportCompressedSize: false,
    license: { fileName: 'credits.json' },
    rolldownOptions: {
      input: {
        desktop: 'electron/entry.ts',
        cli: 'electron/hosts/cli/main.ts',
        'writer-worker': 'electron/ingest/writer/writer-worker.ts',
        'piece-worker': 'electron/checking/worker/piece-worker.ts',
      },
      // Flat, because a worker is looked for beside whichever chunk starts it.
      output: { entryFileNames: '[name].js', chunkFileNames: '[name]-[hash].js' },
    },
  },
});
