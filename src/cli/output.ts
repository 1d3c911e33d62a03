import type { Command } from 'commander';
import { escapeJsonControls } from '../foundation/base/text.js';

/** Prints `result` as JSON under `--json`, and otherwise `lines` for a person. */
export function report(command: Command, result: unknown, lines: readonly string[]): void {
  if (command.opts<{ json?: boolean }>().json) printJson(result);
  else for (const line of lines) console.log(printable(line));
}

export function printJson(result: unknown): void {
  console.log(escapeJsonControls(JSON.stringify(result, null, 2)));
}

/** On standard error, so that it never mixes with a result. */
export function warn(warning: string): void {
  console.error(`wikiwire: warning: ${printable(warning)}`);
}

export function columns(rows: readonly (readonly string[])[]): string[] {
  const widths: number[] = [];
  for (const row of rows) row.forEach((cell, at) => (widths[at] = Math.max(widths[at] ?? 0, cell.length)));
  return rows.map((row) =>
    row
      .map((cell, at) => cell.padEnd(widths[at] ?? 0))
      .join('  ')
      .trimEnd(),
  );
}

/** Users' text must not reach a terminal as control codes. */
export function printable(line: string): string {
  return line.replace(
    /\p{Cc}/gu,
    (character) => `\\x${character.charCodeAt(0).toString(16).padStart(2, '0')}`,
  );
}
