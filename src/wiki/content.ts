import type { Access } from '../access/access.js';
import { Drafter } from '../editing/drafter.js';
import { Editor } from '../editing/editor.js';
import { Locks } from '../editing/locks.js';
import { MetaEditor } from '../editing/meta-editor.js';
import { Mover } from '../editing/mover.js';
import { PageWriter } from '../editing/page-writer.js';
import { BlobStore } from '../files/blob-store.js';
import { Markup } from '../markup/markup.js';
import { Media } from '../media/media.js';
import { Uploader } from '../media/uploader.js';
import { Catalogue } from '../pages/catalogue.js';
import { ChangeFeed } from '../pages/change-feed.js';
import { PageCache } from '../pages/page-cache.js';
import { Pages } from '../pages/pages.js';
import { Templates } from '../pages/templates.js';
import { Visibility } from '../pages/visibility.js';
import { Remotes } from '../remotes/remotes.js';
import { Sync } from '../remotes/sync.js';
import { LinkTargets } from '../rendering/link-targets.js';
import { Rendering } from '../rendering/rendering.js';
import { Trees } from '../rendering/trees.js';
import { Analyser } from '../search/analyser.js';
import { Histogram } from '../search/histogram.js';
import { IndexReader } from '../search/index-reader.js';
import { Indexer } from '../search/indexer.js';
import { MetadataIndex } from '../search/metadata-index.js';
import { Rebuilder } from '../search/rebuilder.js';
import { Search } from '../search/search.js';
import { Suggestions } from '../search/suggestions.js';
import { cacheShare } from '../settings/cache-shares.js';
import type { Foundation } from './foundation.js';
import type { Expiring } from './housekeeping.js';

/** Pages, media and the index. */
export interface Content {
  readonly pages: Pages;
  readonly templates: Templates;
  readonly changes: ChangeFeed;
  readonly trees: Trees;
  readonly rendering: Rendering;
  readonly media: Media;
  readonly uploader: Uploader;
  readonly analyser: Analyser;
  readonly search: Search;
  readonly histogram: Histogram;
  readonly metadata: MetadataIndex;
  readonly suggestions: Suggestions;
  readonly rebuilder: Rebuilder;
  readonly indexer: Indexer;
  readonly editor: Editor;
  readonly metaEditor: MetaEditor;
  readonly mover: Mover;
  readonly locks: Locks;
  readonly remotes: Remotes;
  readonly sync: Sync;
}

export function wireContent(
  { settings, database, log, events, ids, freshness }: Foundation,
  access: Access,
  expiring: Expiring[],
): Content {
  const cache = new PageCache(database, freshness, cacheShare(settings, 'pages'));
  const visibility = new Visibility(freshness, new Catalogue(database, freshness), access);
  const templates = new Templates(database, access, events, ids);
  const pages = new Pages(database, cache, visibility, templates, access, ids);
  const changes = new ChangeFeed(database, freshness, access, ids);
  const trees = new Trees(new Markup(settings), events);
  const rendering = new Rendering(
    trees,
    new LinkTargets(database, access, settings),
    freshness,
    access,
    events,
    ids,
    settings,
  );

  const blobs = new BlobStore(database);
  const media = new Media(database, blobs, access, ids, settings);
  const uploader = new Uploader(database, blobs, access, events, ids, settings);

  const index = new IndexReader(database, settings);
  const analyser = new Analyser(trees, events, settings);
  const search = new Search(index, analyser, visibility, cache, events, ids, settings);
  const histogram = new Histogram(database, index, visibility, cacheShare(settings, 'histograms'));
  const metadata = new MetadataIndex(database, index, visibility, access, ids, settings);
  const suggestions = new Suggestions(visibility, ids);
  const rebuilder = new Rebuilder(database, analyser, log);
  const indexer = new Indexer({ database, ids, analyser, rebuilder, search, metadata, histogram });

  const writer = new PageWriter(database, events);
  const drafter = new Drafter(analyser, events, settings);
  const editor = new Editor(database, writer, drafter, templates, access, ids, settings);
  const metaEditor = new MetaEditor(writer, analyser, access, ids, settings);
  const mover = new Mover({ database, writer, drafter, trees, metadata, access, ids, settings });
  const locks = new Locks(database, access, ids, settings);
  const remotes = new Remotes(database, access, settings);
  const sync = new Sync({ remotes, pages, editor, media, uploader, ids });

  expiring.push(blobs, rebuilder, locks);
  return {
    ...{ pages, templates, changes, trees, rendering, media, uploader },
    ...{ analyser, search, histogram, metadata, suggestions, rebuilder, indexer },
    ...{ editor, metaEditor, mover, locks, remotes, sync },
  };
}
