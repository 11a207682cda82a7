// Writes api/*.api.md in each built package. With --check it writes nothing, and fails if one is out of date.
import { mkdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { CompilerState, Extractor, ExtractorConfig, ExtractorLogLevel } from '@microsoft/api-extractor';
import { repositoryRoot } from '@rondocast/testing';
import { publishedPackages } from './packages.js';

const check = process.argv.includes('--check');
const ignored = { logLevel: ExtractorLogLevel.None };

const entries = publishedPackages(repositoryRoot).flatMap(({ folder, manifest }) =>
  Object.entries(manifest.exports ?? {}).flatMap(([subpath, { types }]) =>
    types
      ? [{ folder, name: subpath === '.' ? 'index' : basename(subpath), types: join(folder, types) }]
      : [],
  ),
);

const configs = entries.map(({ folder, name, types }) => {
  if (!check) mkdirSync(join(folder, 'api'), { recursive: true });
  const compilerOptions = {
    target: 'ES2023',
    module: 'NodeNext',
    types: ['node'],
    typeRoots: [join(repositoryRoot, 'node_modules/@types')],
    skipLibCheck: true,
  };
  return ExtractorConfig.prepare({
    configObjectFullPath: undefined,
    packageJsonFullPath: join(folder, 'package.json'),
    configObject: {
      projectFolder: folder,
      mainEntryPointFilePath: types,
      compiler: { overrideTsconfig: { compilerOptions, files: [types] } },
      newlineKind: 'lf',
      apiReport: {
        enabled: true,
        reportFileName: name,
        reportFolder: join(folder, 'api'),
        reportTempFolder: join(folder, '.turbo'),
        // A type that a public signature mentions is part of the API, whether or not it is exported.
        includeForgottenExports: true,
      },
      messages: {
        extractorMessageReporting: { default: ignored },
        tsdocMessageReporting: { default: ignored },
      },
    },
  });
});

// One compiler for all of them takes seconds, where one each would take minutes.
const compilerState = CompilerState.create(configs[0], {
  additionalEntryPoints: entries.map(({ types }) => types),
});
for (const config of configs) {
  const result = Extractor.invoke(config, {
    localBuild: !check,
    compilerState,
    messageCallback: (message) => void (message.handled = message.logLevel !== ExtractorLogLevel.Error),
  });
  if (result.errorCount > 0) process.exitCode = 1;
  if (!result.apiReportChanged) continue;
  console.log(
    `${config.reportFilePath} ${check ? 'is out of date. Run "npm run api", and add a changeset.' : 'was updated.'}`,
  );
  if (check) process.exitCode = 1;
}
