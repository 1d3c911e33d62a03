import type { BundledPlugin } from '../../protocol/plugins/feature.js';
import { anchor } from './anchor.js';
import { backlinks } from './backlinks.js';
import { box } from './box.js';
import { catlist } from './catlist.js';
import { color, fontcolor } from './colors.js';
import { comment } from './comment.js';
import { folded, hidden } from './folds.js';
import { fontsize } from './fontsize.js';
import { html } from './html.js';
import { iframe } from './iframe.js';
import { include } from './include.js';
import { indexmenu } from './indexmenu.js';
import { macros } from './macros.js';
import { note } from './note.js';
import { nspages } from './nspages.js';
import { pageredirect } from './pageredirect.js';
import { tag } from './tag.js';
import { topic } from './topic.js';
import { vshare } from './vshare.js';
import { wrap } from './wrap.js';

/** They use only the host, as any other plugin must, and the sanitiser that Markdown shares. */
export const BUNDLED: readonly BundledPlugin[] = [
  anchor,
  backlinks,
  box,
  catlist,
  color,
  comment,
  folded,
  fontcolor,
  fontsize,
  hidden,
  html,
  iframe,
  include,
  indexmenu,
  macros,
  note,
  nspages,
  pageredirect,
  tag,
  topic,
  vshare,
  wrap,
];
