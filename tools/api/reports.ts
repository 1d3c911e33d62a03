import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { Extractor, ExtractorConfig } from '@microsoft/api-extractor';

/** By the name of its report, where the build puts each entry point's types. */
export const ENTRY_POINTS = { 'wikiwire.api.md': 'dist/src', 'client.api.md': 'dist/clients' };

/** API Extractor's report on an entry point of the build, with every type that an export leads to. */
export function apiReport(name, root = resolve(import.meta.dirname, '../..')) {
  const [folder, output] = [join(root, ENTRY_POINTS[name]), mkdtempSync(join(tmpdir(), 'wikiwire-api-'))];
  const entry = join(folder, 'index.d.ts');
  const unreported = { default: { logLevel: 'none' } };
  const configObject = {
    projectFolder: root,
    mainEntryPointFilePath: entry,
    newlineKind: 'lf',
    compiler: { overrideTsconfig: { extends: join(root, 'tsconfig.json'), include: [], files: [entry] } },
    apiReport: {
      enabled: true,
      reportFileName: name,
      reportFolder: output,
      reportTempFolder: output,
      includeForgottenExports: true,
    },
    messages: { extractorMessageReporting: unreported, tsdocMessageReporting: unreported },
  };
  try {
    const config = ExtractorConfig.prepare({ configObject, packageJsonFullPath: join(root, 'package.json') });
    Extractor.invoke(config, { localBuild: true, messageCallback: (message) => (message.handled = true) });
    const report = readFileSync(join(output, name), 'utf8').replace(
      /^ *\/\/ (@public )?\(undocumented\)\n|^\/\/ @public\n/gm,
      '',
    );
    return report.replace(/^\/\/ \(No @packageDocumentation.*\n/m, () => augmentations(folder));
  } finally {
    rmSync(output, { recursive: true });
  }
}

/** API Extractor leaves out what one file adds to another's interface, as the indexer does to `WikiEvents`. */
function augmentations(folder) {
  return readdirSync(folder, { recursive: true })
    .filter((path) => path.endsWith('.d.ts'))
    .sort()
    .flatMap((path) => [
      ...readFileSync(join(folder, path), 'utf8').matchAll(/^declare module '\..*\n([^]*?)^\}/gm),
    ])
    .map(([, declaration]) => `export ${declaration.replace(/^ {4}/gm, '')}`)
    .join('\n');
}
