import assert from 'node:assert/strict';
import { WAYS, working } from '../support/reader-tasks.js';
import { useReader } from '../support/reader.js';
import { useWiki } from '../support/wiki.js';

const PAGE = `# Guide

=== "Linux"
    Use apt.

=== "Mac"
    Use brew. ^brew

??? danger "Folded"
    $\\frac{a}{b}$ and ++ctrl+c++
`;
const fenced = (text) => `\`\`\`mermaid\n${text}\n\`\`\`\n`;

for (const way of WAYS)
  describe(`Markdown in the reader ${way.name}`, () => {
    const site = useWiki({ syntax: 'markdown' });
    const open = working(way, useReader(site));

    it('shows one tab at a time, and the one that a link leads to', async () => {
      await site.pages({ guide: PAGE });
      const page = await open('?id=guide#block-brew');
      await page.shows('Use brew.');
      assert.equal(await page.getByText('Use apt.').isVisible(), false);
      await page.getByText('Linux').press('Enter');
      await page.shows('Use apt.');
      assert.equal(await page.getByText('Use brew.').isVisible(), false);
      await page.isSound();
    });

    it('draws diagrams, and loads their library for no other page', async () => {
      await site.pages({
        guide: '# Guide\n\n[[plan]]',
        plan: fenced('not a diagram') + fenced('graph LR\nA[One<br>two] --> B'),
      });
      const page = await open('?id=guide');
      await page.heading('Guide');
      assert.equal(page.frames().length, 1);
      await page.follow('plan', page.getByRole('main'));
      const picture = page.getByRole('img', { name: 'Diagram' });
      assert.ok(await picture.evaluate((image) => image.decode().then(() => image.naturalWidth > 100)));
      await page.shows('not a diagram');
      await page.isSound();
    });
  });
