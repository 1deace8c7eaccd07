import react from '@vitejs/plugin-react';
import { defineConfig } from 'vite';
import { rendererFolder } from './electron/platform/resources.ts';
import { slimCities } from './scripts/slim-cities.ts';

export default defineConfig({
  root: 'renderer',
  plugins: [react(), slimCities],
  build: {
    outDir: rendererFolder(),
    // Older targets would have light-dark() rewritten, and the theme setting would stop working.
    target: ['chrome130', 'firefox132', 'safari18'],
    emptyOutDir: true,
    reportCompressedSize: false,
    chunkSizeWarningLimit: 2000,
    // The page's policy allows no font or script from a data address.
    assetsInlineLimit: 0,
    license: { fileName: 'credits.json' },
    // Else zod tries `new Function`, which the policy refuses and reports, before any code of ours could tell it not to.
    rolldownOptions: { output: { postBanner: 'globalThis.__zod_globalConfig??={jitless:true};' } },
  },
});
