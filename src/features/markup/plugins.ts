import type { BundledPlugin } from '../../protocol/plugins/feature.js';
import { anchor } from './anchor.js';
import { backlinks } from './backlinks.js';
import { box } from './box.js';
import { catlist } from './catlist.js';
import { color, fontcolor } from './colors.js';
import { comment } from './comment.js';
import { data } from './data/index.js';
import { folded, hidden } from './folds.js';
import { fontsize } from './fontsize.js';
import { gallery } from './gallery.js';
import { html } from './html.js';
import { iframe } from './iframe.js';
import { include } from './include.js';
import { indexmenu } from './indexmenu.js';
import { macros } from './macros.js';
import { description, keywords } from './meta.js';
import { note } from './note.js';
import { nspages } from './nspages.js';
import { pageredirect } from './pageredirect.js';
import { qna } from './qna.js';
import { tablelayout, tablewidth } from './table-widths.js';
import { tag } from './tag.js';
import { topic } from './topic.js';
import { vshare } from './vshare.js';
import { wrap } from './wrap.js';

/** They reach the wiki only through the host, as any other plugin must. */
export const BUNDLED: readonly BundledPlugin[] = [
  anchor,
  backlinks,
  box,
  catlist,
  color,
  comment,
  data,
  description,
  folded,
  fontcolor,
  fontsize,
  gallery,
  hidden,
  html,
  iframe,
  include,
  indexmenu,
  keywords,
  macros,
  note,
  nspages,
  pageredirect,
  qna,
  tablelayout,
  tablewidth,
  tag,
  topic,
  vshare,
  wrap,
];
