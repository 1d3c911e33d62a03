import { Drafter } from '../content/editing/drafter.js';
import { Editor } from '../content/editing/editor.js';
import { Locks } from '../content/editing/locks.js';
import { MetaEditor } from '../content/editing/meta-editor.js';
import { MoveWriter } from '../content/editing/move-writer.js';
import { MovedTexts } from '../content/editing/moved-texts.js';
import { PageMover } from '../content/editing/page-mover.js';
import { PageMutex } from '../content/editing/page-mutex.js';
import { PartEditor } from '../content/editing/part-editor.js';
import { Markup } from '../content/markup/markup.js';
import { FileMover } from '../content/media/file-mover.js';
import { ChangeFeed } from '../content/pages/change-feed.js';
import { HiddenPages } from '../content/pages/hidden-pages.js';
import { HistoryPacker } from '../content/pages/history/history-packer.js';
import { MarkdownReader } from '../content/pages/markdown-reader.js';
import { MoveSummaries } from '../content/pages/move-summaries.js';
import { PageCache } from '../content/pages/page-cache.js';
import { PageListCache } from '../content/pages/page-list-cache.js';
import { PageTree } from '../content/pages/page-tree.js';
import { Pages } from '../content/pages/pages.js';
import { StagedTexts } from '../content/pages/staged-texts.js';
import { Templates } from '../content/pages/templates.js';
import { Trees } from '../content/pages/trees.js';
import { Visibility } from '../content/pages/visibility.js';
import { Purger } from '../content/purging/purger.js';
import { HtmlCache } from '../content/rendering/html-cache.js';
import { LinkTargets } from '../content/rendering/link-targets.js';
import { OtherPages } from '../content/rendering/other-pages.js';
import { Rendering } from '../content/rendering/rendering.js';
import { Viewer } from '../content/rendering/viewer.js';
import { Analyser } from '../content/search/analysis/analyser.js';
import { Extractor } from '../content/search/files/extraction/extractor.js';
import { FileIndexer } from '../content/search/files/file-indexer.js';
import { readFileSummaries, readSearchedTexts } from '../content/search/files/indexed-files.js';
import { Histogram } from '../content/search/histogram.js';
import { IndexReader } from '../content/search/index-reader.js';
import { Indexer } from '../content/search/indexer.js';
import { MetadataIndex } from '../content/search/metadata-index.js';
import { Compactor } from '../content/search/storage/compactor.js';
import { Rebuilder } from '../content/search/storage/rebuilder.js';
import { Queries } from '../content/search/queries.js';
import { Search } from '../content/search/search.js';
import { Suggestions } from '../content/search/suggestions/suggestions.js';
import { Tags } from '../content/search/tags.js';
import { ParseLimiter } from '../foundation/base/parse-limiter.js';
import { ThreadPool } from '../foundation/base/thread-pool.js';
import type { Foundation } from './foundation.js';
import type { Expiring } from './housekeeping.js';
import type { IdentityParts } from './identity.js';
import { wireMedia, type MediaParts } from './media.js';
import { NamespaceMover } from '../content/upkeep/namespace-mover.js';
import { Reports } from '../content/upkeep/reports.js';
import { Snapshots } from '../content/upkeep/snapshots.js';

/** Pages, media and the index. */
export interface ContentParts extends MediaParts {
  readonly pages: Pages;
  readonly historyPacker: HistoryPacker;
  readonly templates: Templates;
  readonly changes: ChangeFeed;
  readonly threads: ThreadPool;
  readonly trees: Trees;
  readonly rendering: Rendering;
  readonly viewer: Viewer;
  readonly pageTree: PageTree;
  readonly fileTree: PageTree;
  readonly fileSuggestions: Suggestions;
  readonly tags: Tags;
  readonly queries: Queries;
  readonly analyser: Analyser;
  readonly search: Search;
  readonly histogram: Histogram;
  readonly metadata: MetadataIndex;
  readonly suggestions: Suggestions;
  readonly index: IndexReader;
  readonly compactor: Compactor;
  readonly rebuilder: Rebuilder;
  readonly indexer: Indexer;
  readonly fileIndexer: FileIndexer;
  readonly editor: Editor;
  readonly partEditor: PartEditor;
  readonly metaEditor: MetaEditor;
  readonly pageMover: PageMover;
  readonly fileMover: FileMover;
  readonly namespaceMover: NamespaceMover;
  readonly reports: Reports;
  readonly snapshots: Snapshots;
  readonly locks: Locks;
  readonly purger: Purger;
}

export function wireContent(
  foundation: Foundation,
  { access, movedRights }: IdentityParts,
  expiring: Expiring[],
): ContentParts {
  const { settings, database, log, events, ids, collation, freshness, caches } = foundation;
  const cache = new PageCache(database, freshness, caches);
  const hidden = new HiddenPages(settings.hidePages);
  const pageList = new PageListCache(database, freshness);
  const visibility = new Visibility(freshness, pageList, access, hidden);
  const templates = new Templates(database, access, events, ids);
  const summaries = new MoveSummaries(access);
  const pages = new Pages(database, freshness, cache, visibility, hidden, templates, summaries, access, ids);
  const changes = new ChangeFeed(database, freshness, summaries, access, hidden, ids);
  const threads = new ThreadPool(log);
  const markup = new Markup(settings);
  const trees = new Trees(
    markup,
    new MarkdownReader(markup, settings, threads, log),
    events,
    new ParseLimiter(),
  );
  const movedTexts = new MovedTexts(database, trees, settings);

  const index = new IndexReader(database, freshness, caches);
  const fileIndex = new IndexReader(database, freshness, caches, 'media');
  const compactor = new Compactor(database, [index, fileIndex], log);
  const analyser = new Analyser(trees, events, settings, log);
  const fileList = new PageListCache(database, freshness, 'media', readFileSummaries);
  // As in every list of files, `hidePages` hides none.
  const fileVisibility = new Visibility(freshness, fileList, access, new HiddenPages(''));
  const fileSearch = new Search({
    ...{ index: fileIndex, analyser, events, ids, settings },
    visibility: fileVisibility,
    pages: { getMany: (some) => readSearchedTexts(database.reader, some) },
  });
  const search = new Search({
    index,
    analyser,
    visibility,
    pages: cache,
    events,
    ids,
    settings,
    files: fileSearch,
  });
  const histogram = new Histogram(index, visibility, caches);
  const metadata = new MetadataIndex(index, visibility, access, ids, settings);
  const tags = new Tags(index, visibility, ids, collation);
  const queries = new Queries(index, visibility, collation);
  const suggestions = new Suggestions(visibility, ids);
  const rebuilder = new Rebuilder(database, analyser, index, log);

  const files = wireMedia(foundation, access, summaries, metadata, expiring);
  const { media, measurer } = files;
  const fileIndexer = new FileIndexer(database, analyser, new Extractor(media.blobs, log), log);
  const indexer = new Indexer({
    database,
    ids,
    analyser,
    rebuilder,
    fileIndexer,
    search,
    metadata,
    histogram,
  });

  const targets = new LinkTargets(database, freshness, caches, measurer, metadata, access, settings);
  const others = new OtherPages({ cache, visibility, metadata, queries, tags, media, access, settings });
  const rendering = new Rendering(
    trees,
    movedTexts,
    targets,
    others,
    new HtmlCache(freshness, caches),
    freshness,
    access,
    events,
    ids,
    settings,
  );

  const viewer = new Viewer({
    ...{ pages: cache, history: pages, visibility, rendering, index, metadata },
    ...{ database, access, ids, collation, settings },
  });
  const pageTree = new PageTree(visibility, ids, collation, settings);

  const pageMutex = new PageMutex(database, freshness);
  const drafter = new Drafter(analyser, events, settings);
  const stagedTexts = new StagedTexts(database);
  const writing = {
    database,
    freshness,
    pageMutex,
    drafter,
    stagedTexts,
    access,
    events,
    ids,
    settings,
  };
  const editor = new Editor({ ...writing, templates, movedTexts, threads });
  const partEditor = new PartEditor(pages, editor, trees, settings);
  const metaEditor = new MetaEditor(database, pageMutex, analyser, access, ids, settings);
  const moving = { ...writing, movedTexts, movedRights, metadata };
  const moveWriter = new MoveWriter(moving);
  const pageMover = new PageMover({ ...moving, moveWriter });
  const fileMover = new FileMover({ ...writing, moveWriter });
  const locks = new Locks(database, access, ids, settings);
  const purger = new Purger({ database, blobs: media.blobs, rebuilder, compactor, access, ids, log });

  expiring.push(stagedTexts, rebuilder, locks, purger);
  return {
    ...files,
    fileTree: new PageTree(fileVisibility, ids, collation, settings, 'media'),
    fileSuggestions: new Suggestions(fileVisibility, ids),
    namespaceMover: new NamespaceMover({ ...moving, pageMover, fileMover, moveWriter }),
    reports: new Reports({ database, index, metadata, visibility, fileVisibility, access, settings }),
    snapshots: new Snapshots(writing),
    historyPacker: new HistoryPacker(database, log),
    ...{ pages, templates, changes, threads, trees, rendering, viewer, pageTree },
    ...{
      analyser,
      search,
      histogram,
      metadata,
      tags,
      queries,
      suggestions,
      index,
      compactor,
      rebuilder,
      indexer,
    },
    ...{ editor, partEditor, metaEditor, pageMover, fileMover, locks, purger, fileIndexer },
  };
}
