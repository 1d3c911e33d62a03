import type { Command } from 'commander';

/** Prints `result` as JSON under `--json`, and otherwise `lines` for a person. */
export function report(command: Command, result: unknown, lines: readonly string[]): void {
  if (command.opts<{ json?: boolean }>().json) console.log(JSON.stringify(result, null, 2));
  else for (const line of lines) console.log(printable(line));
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
