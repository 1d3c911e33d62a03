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
import { Analyser } from '../content/search/analyser.js';
import { Backlog } from '../content/search/backlog.js';
import { Histogram } from '../content/search/histogram.js';
import { IndexFollower } from '../content/search/index-follower.js';
import { IndexReader } from '../content/search/index-reader.js';
import { Indexer } from '../content/search/indexer.js';
import { LabelReader } from '../content/search/label-reader.js';
import { MetadataIndex } from '../content/search/metadata-index.js';
import { ReadingCache } from '../content/search/ranking/reading-cache.js';
import { Rebuilder } from '../content/search/rebuilder.js';
import { Search } from '../content/search/search.js';
import { Suggestions } from '../content/search/suggestions.js';
import { Tags } from '../content/search/tags.js';
import { Vocabulary } from '../content/search/vocabulary.js';
import { ParseLimiter } from '../foundation/base/parse-limiter.js';
import { ThreadPool } from '../foundation/base/thread-pool.js';
import type { Foundation } from './foundation.js';
import type { Expiring } from './housekeeping.js';
import type { IdentityParts } from './identity.js';
import { wireMedia, type MediaParts } from './media.js';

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
  readonly tags: Tags;
  readonly analyser: Analyser;
  readonly search: Search;
  readonly histogram: Histogram;
  readonly metadata: MetadataIndex;
  readonly suggestions: Suggestions;
  readonly backlog: Backlog;
  readonly rebuilder: Rebuilder;
  readonly indexer: Indexer;
  readonly editor: Editor;
  readonly partEditor: PartEditor;
  readonly metaEditor: MetaEditor;
  readonly pageMover: PageMover;
  readonly fileMover: FileMover;
  readonly locks: Locks;
  readonly purger: Purger;
}

export function wireContent(
  foundation: Foundation,
  { access, movedRights }: IdentityParts,
  expiring: Expiring[],
): ContentParts {
  const { settings, database, log, events, ids, freshness, caches } = foundation;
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

  const follower = new IndexFollower(database, freshness);
  const index = new IndexReader(database, freshness, follower, caches, settings);
  const analyser = new Analyser(trees, events, settings, log);
  const vocabulary = new Vocabulary(database, follower, caches);
  const search = new Search({
    database,
    index,
    vocabulary,
    labels: new LabelReader(database, follower, caches),
    readings: new ReadingCache(follower, caches),
    analyser,
    visibility,
    pages: cache,
    events,
    ids,
    caches,
    settings,
  });
  const histogram = new Histogram(database, index, vocabulary, visibility, caches);
  const metadata = new MetadataIndex(database, index, visibility, access, ids, settings);
  const tags = new Tags(database, index, visibility, ids);
  const suggestions = new Suggestions(visibility, ids);
  const backlog = new Backlog(database, analyser, log);
  const rebuilder = new Rebuilder(database, analyser, backlog, log);
  const indexer = new Indexer({ database, ids, analyser, rebuilder, search, metadata, histogram });

  const files = wireMedia(foundation, access, summaries, backlog, expiring);
  const { media, measurer } = files;

  const targets = new LinkTargets(database, freshness, caches, measurer, access, settings);
  const others = new OtherPages(cache, visibility, metadata, access, settings);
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
    ...{ database, access, ids, settings },
  });
  const pageTree = new PageTree(visibility, ids, settings);

  const pageMutex = new PageMutex(database, freshness);
  const drafter = new Drafter(analyser, events, settings);
  const stagedTexts = new StagedTexts(database);
  const writing = {
    database,
    freshness,
    pageMutex,
    drafter,
    stagedTexts,
    backlog,
    access,
    events,
    ids,
    settings,
  };
  const editor = new Editor({ ...writing, templates, movedTexts, threads });
  const partEditor = new PartEditor(pages, editor, trees, settings);
  const metaEditor = new MetaEditor(database, pageMutex, analyser, backlog, access, ids, settings);
  const moving = { ...writing, movedTexts, movedRights, metadata };
  const moveWriter = new MoveWriter(moving);
  const pageMover = new PageMover({ ...moving, moveWriter });
  const fileMover = new FileMover({ ...writing, moveWriter });
  const locks = new Locks(database, access, ids, settings);
  const purger = new Purger({ database, blobs: media.blobs, rebuilder, backlog, access, ids, log });

  expiring.push(stagedTexts, backlog, rebuilder, locks, purger);
  return {
    ...files,
    historyPacker: new HistoryPacker(database, log),
    ...{ pages, templates, changes, threads, trees, rendering, viewer, pageTree },
    ...{ analyser, search, histogram, metadata, tags, suggestions, backlog, rebuilder, indexer },
    ...{ editor, partEditor, metaEditor, pageMover, fileMover, locks, purger },
  };
}
