import type { Tool } from '../tool.js';
import * as files from './files.js';
import * as finding from './finding.js';
import * as reading from './reading.js';
import * as writing from './writing.js';

/** All the exports of these modules are tools. Each takes room in every conversation, so there are at most twenty. */
const subjects: readonly Readonly<Record<string, Tool>>[] = [finding, reading, writing, files];

export const TOOLS: readonly Tool[] = subjects.flatMap((subject) => Object.values(subject));
