// `npm run lint` checks these through scripts/check-layers.mjs. docs/contributing/architecture.md says what each layer is for.

/** From the top down. A name is a folder or a file. Those in one layer may import each other, but not in a cycle. */
const LAYERS = {
  core: [
    ['standard.ts'],
    ['tools'],
    ['links'],
    ['features'],
    ['session'],
    ['decode'],
    ['board'],
    ['chips'],
    ['linux'],
    ['hardware'],
    ['base'],
  ],
  main: [
    ['cli'],
    ['electron', 'serve', 'api'],
    ['modules'],
    ['plots'],
    ['edit', 'recording', 'scenarios'],
    ['backend', 'open-session.ts'],
    ['adapters', 'serial', 'usbip', 'mirror', 'live', 'qemu', 'control', 'exec', 'bmc'],
    ['files', 'app-root.ts', 'options.ts', 'signal-status.ts'],
  ],
};
/** Every other folder of the renderer is a pane, above these. */
const RENDERER_LAYERS = [['shell'], ['components'], ['stores'], ['backend']];

const within = (root, names) => `^${root}/(${names.join('|').replaceAll('.', '\\.')})(/|$)`;
const rule = (name, comment, from, to) => ({ name, comment, severity: 'error', from, to });

function downwardsOnly(root, layers) {
  return layers.map((layer, index) =>
    rule(
      'upward-import',
      `${root}/${layer.join(', ')} may import only its own layer and those below`,
      { path: within(root, layer) },
      { path: `^${root}/`, pathNot: within(root, layers.slice(index).flat()) },
    ),
  );
}

function allPlaced(root, layers) {
  const unplaced = { path: `^${root}/`, pathNot: within(root, layers.flat()) };
  return rule('no-layer', 'give its folder a layer in .dependency-cruiser.mjs', unplaced, {});
}

export default {
  forbidden: [
    ...Object.entries(LAYERS).flatMap(([root, layers]) => [...downwardsOnly(root, layers), allPlaced(root, layers)]),
    ...downwardsOnly('renderer', RENDERER_LAYERS),
    rule(
      'upward-import',
      'core/ imports nothing of the app',
      { path: '^core/' },
      { path: '^(main|preload|renderer)/' },
    ),
    rule('upward-import', 'main/ imports nothing of the page', { path: '^main/' }, { path: '^renderer/' }),
    rule(
      'standard-list',
      'take the chips and features as an Equipment; only main/, scripts/ and tests name the standard ones',
      { path: '^(core|preload|renderer)/', pathNot: '^core/standard\\.ts' },
      { path: '^core/(standard\\.ts|chips/catalogue\\.ts)' },
    ),
    rule(
      'unresolved',
      'the layers of an import that leads nowhere cannot be checked',
      {},
      { couldNotResolve: true, path: '^\\.' },
    ),
  ],
  options: {
    exclude: 'node_modules',
    tsPreCompilationDeps: true,
    skipAnalysisNotInRules: true,
  },
};
