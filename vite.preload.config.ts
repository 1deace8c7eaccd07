import { defineConfig } from 'vite';

/** A sandboxed preload must be one CommonJS file that requires nothing but Electron. */
export default defineConfig({
  build: {
    lib: { entry: 'electron/preload.ts', formats: ['cjs'], fileName: () => 'preload.cjs' },
    emptyOutDir: false,
    minify: false,
    rolldownOptions: { external: ['electron'] },
  },
});
