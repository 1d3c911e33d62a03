import assert from 'node:assert/strict';
import typescript from 'typescript';
import { inRepository } from '../../support/programs.js';

const OPTIONS = {
  strict: true,
  target: typescript.ScriptTarget.ES2024,
  lib: ['lib.es2024.d.ts'],
  module: typescript.ModuleKind.NodeNext,
  types: ['node'],
};
const DECLARE_IS_MISSING = 1046;

/** The declarations of the standard library and of packages, which take longer to read than any report. */
const parsed = new Map();

/** Compiles API reports side by side. Gives the checker, and each report as a source file. */
export function loadReports(reports) {
  // No such files exist. Their place decides where their imports are looked for.
  const paths = reports.map((_report, at) => inRepository(`report${at}.d.ts`).replaceAll('\\', '/'));
  const host = typescript.createCompilerHost(OPTIONS);
  const { getSourceFile } = host;
  host.getSourceFile = (path, version) => {
    const report = reports[paths.indexOf(path)];
    if (report)
      return typescript.createSourceFile(path, `${/^```ts\n([^]*)^```/m.exec(report)[1]}export {};`, version);
    if (!parsed.has(path)) parsed.set(path, getSourceFile(path, version));
    return parsed.get(path);
  };
  const program = typescript.createProgram(paths, OPTIONS, host);
  const files = paths.map((path) => program.getSourceFile(path));
  // A type that cannot be resolved becomes `any`, and would then compare well with everything.
  const errors = files
    .flatMap((file) => [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)])
    .filter(({ code }) => code !== DECLARE_IS_MISSING);
  assert.equal(typescript.formatDiagnostics(errors, host), '');
  return { checker: program.getTypeChecker(), files };
}
