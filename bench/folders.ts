import { appendFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { newDatabase, newFolder } from '../test/support/database.js';
import { inRepository } from '../test/support/programs.js';
import { copiesOf } from './corpus.js';
import { readOptions } from './options.js';
import { measuring, table } from './report.js';
import { PASSWORD, startImported, startSubject, timed } from './subject.js';

const { corpus, server, copies } = readOptions(
  'Times pull, status and push from start to exit, and then a move of all the pages beside a writer.',
  (command) => command.option('--copies <n>', 'how many times the wiki holds the corpus', Number, 3),
);

await measuring(async () => {
  const pages = copiesOf(corpus, copies).map(({ id, text }) => ({
    id: `all:${id}`,
    text: text.replaceAll('[[:copy', '[[:all:copy'),
  }));
  const subject = await startImported(pages, server);
  const folder = await newFolder();
  process.env.WIKIWIRE_PASSWORD = PASSWORD;
  const row = table(`${pages.length} pages`, 'Seconds', 'Pages per second', 'Peak MB of the command');
  const measure = async (name, count, verb, place, { url }) => {
    const { wall, megabytes } = await timed(process.execPath, [
      inRepository('dist/src/cli/main.js'),
      verb,
      place,
      '--url',
      url,
      '--user',
      'admin',
    ]);
    row(name, wall, count > 0 ? count / wall : '', megabytes);
  };

  await measure('The first pull', pages.length, 'pull', folder, subject);
  await measure('status, at once', 0, 'status', folder, subject);
  await measure('status, again', 0, 'status', folder, subject);
  const edited = readdirSync(folder, { recursive: true }).filter(
    (path, at) => path.endsWith('.dokuwiki') && at % 100 === 0,
  );
  for (const path of edited) appendFileSync(join(folder, path), '\nOne more line.\n');
  await measure(`A push of ${edited.length} edits`, edited.length, 'push', folder, subject);
  const empty = await startSubject(await newDatabase(server));
  await measure('A first push of one copy', corpus.length, 'push', join(folder, 'all/copy0'), empty);

  const [begun, waits] = [performance.now(), []];
  let isMoving = true;
  const moving = subject.admin.call('wiki.moveNamespace', 'all', 'moved').finally(() => (isMoving = false));
  while (isMoving) {
    const sentAt = performance.now();
    await subject.admin.call('wiki.putPage', 'scratch', `edit ${waits.length}`);
    waits.push(performance.now() - sentAt);
  }
  const [seconds, moved] = [(performance.now() - begun) / 1000, (await moving).pages.length];
  waits.sort((a, b) => a - b);
  table(
    'wiki.moveNamespace',
    'Seconds',
    'Pages per second',
    "Another's saves: median, ms",
    'p99',
    'Slowest',
  )(
    `${moved} pages`,
    seconds,
    moved / seconds,
    ...[0.5, 0.99, 1].map((share) => waits[Math.ceil(share * waits.length) - 1]),
  );
});
