import { readdirSync } from 'node:fs';

/** The folders of packages/, from the bottom up. A package may import from its own folder and those before it. */
const FOLDERS = [
  'foundation',
  'inputs',
  'variable-rate',
  'protocol-parts',
  'protocols',
  'analysis',
  'delivery',
];

/** These packages import nothing but the ones named, so that each is light enough to be used alone. */
const ONLY = {
  core: [],
  model: ['core'],
  fec: [],
  flute: ['fec'],
};

/** These are handed a protocol and never import one, so they cannot favour it. */
const PROTOCOL_BLIND = ['simulator', 'conformance', 'server'];

/** These need files, sockets or threads. Every other package runs unchanged in a browser. */
const NODE_ONLY = ['experiments', 'experiments-bullmq', 'reproduce', 'wire', 'library', 'server', 'receiver'];

const packages = FOLDERS.flatMap((folder, layer) =>
  readdirSync(new URL(`../../packages/${folder}`, import.meta.url)).map((name) => ({
    name: folder === 'protocols' ? `protocol-${name}` : name,
    sources: `packages/${folder}/${name}/src`,
    layer,
  })),
);

function allowedImports({ name, layer }) {
  const below = packages.filter((other) => other.layer <= layer).map((other) => other.name);
  const isHidden = (other) => PROTOCOL_BLIND.includes(name) && /^(protocol-|registry$)/.test(other);
  return ONLY[name] ?? below.filter((other) => !isHidden(other));
}

function direction(importer) {
  return {
    regex: `^@rondocast/(?!(${allowedImports(importer).join('|')})(/|$))`,
    message: 'Imports point one way: see tooling/config/layers.js.',
  };
}

function portable(importer) {
  const message = 'This package runs in a browser and is deterministic. File access goes under src/node/.';
  const patterns = [direction(importer), { regex: '^node:|/node(/|$)', message }];
  return {
    files: [`${importer.sources}/**`],
    ignores: [`${importer.sources}/node/**`],
    rules: {
      'no-restricted-imports': ['error', { patterns }],
      'no-restricted-globals': ['error', 'process', 'Buffer', 'performance', 'setTimeout', 'fetch'],
      'no-restricted-properties': [
        'error',
        { object: 'Math', property: 'random', message },
        { object: 'Date', property: 'now', message },
      ],
    },
  };
}

export const layerRules = [
  ...packages.map((importer) => ({
    files: [`${importer.sources}/**`],
    rules: { 'no-restricted-imports': ['error', { patterns: [direction(importer)] }] },
  })),
  ...packages.filter(({ name }) => !NODE_ONLY.includes(name)).map(portable),
  // The messages of wire have a subpath of their own, which runs anywhere.
  ...packages
    .filter(({ name }) => name === 'wire')
    .map((wire) => portable({ ...wire, sources: `${wire.sources}/messages` })),
];
