import { cpus, totalmem } from 'node:os';
import { cleanUpAll } from '../test/support/database.js';

export const figure = (value) =>
  value >= 100 ? Math.round(value).toLocaleString('en-US') : String(Number(value.toPrecision(2)));

/** Prints a Markdown table row by row, and gives the function that adds one. */
export function table(...heading) {
  const row = (...cells) =>
    console.log(
      `| ${cells.map((cell) => (typeof cell === 'number' ? figure(cell) : (cell ?? ''))).join(' | ')} |`,
    );
  console.log();
  row(...heading);
  row(...heading.map(() => '---'));
  return row;
}

/** Names the machine, and ends every server and removes every database afterwards. */
export async function measuring(work) {
  console.log(
    `${cpus().length} × ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GiB, Node.js ${process.versions.node}`,
  );
  try {
    await work();
  } finally {
    await cleanUpAll();
  }
}
