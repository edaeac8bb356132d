import vue from '@vitejs/plugin-vue';
import { defineConfig, type UserConfig } from 'electron-vite';

const NODE = 'node18';
const CHROMIUM = 'chrome114';
const COMMON_JS = { format: 'cjs', entryFileNames: '[name].cjs', chunkFileNames: 'chunks/[name]-[hash].cjs' } as const;
/** V8 keeps a source in two bytes a character if one character needs it. The code stays readable. */
const ONE_BYTE_TEXT = { compress: false, mangle: false, codegen: { removeWhitespace: false, asciiOnly: true } };

const MAIN_ENTRIES = {
  index: 'main/electron/index.ts',
  cli: 'main/cli/index.ts',
  api: 'main/api/index.ts',
  'exec-relay': 'main/exec/relay.ts',
  'recording-worker': 'main/recording/worker.ts',
  'rack-worker': 'main/bmc/rack/worker.ts',
};
const PRELOAD_ENTRY = 'preload/index.ts';
const RENDERER_ENTRY = 'renderer/index.html';

const main: UserConfig['main'] = {
  // core/ takes the build that needs no Buffer. Node has one, and it is twice as fast.
  resolve: { alias: { 'csv-parse/browser/esm/sync': 'csv-parse/sync' } },
  build: {
    target: NODE,
    // Libraries are bundled, because one file loads faster than hundreds. These look for native code at run time.
    externalizeDeps: false,
    rolldownOptions: {
      input: MAIN_ENTRIES,
      external: ['koffi', 'node-hid', 'serialport', 'ws'],
      output: {
        ...COMMON_JS,
        dynamicImportInCjs: false,
        comments: { jsdoc: false, annotation: false },
        minify: ONE_BYTE_TEXT,
      },
    },
  },
};

const preload: UserConfig['preload'] = {
  build: {
    target: NODE,
    // A sandboxed preload script can require nothing but Electron.
    externalizeDeps: false,
    rolldownOptions: { input: { index: PRELOAD_ENTRY }, output: COMMON_JS },
  },
};

const renderer: UserConfig['renderer'] = {
  root: 'renderer',
  plugins: [vue()],
  // The page is read from the same machine, so one large file costs nothing.
  build: { target: CHROMIUM, minify: true, chunkSizeWarningLimit: 2000, rolldownOptions: { input: RENDERER_ENTRY } },
};

/** `--mode cli` builds only out/main, which is all that the command line needs. */
export default defineConfig(({ mode }) => (mode === 'cli' ? { main } : { main, preload, renderer }));
