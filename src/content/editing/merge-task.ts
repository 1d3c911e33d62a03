import { merge, type Merged } from './merge.js';

export default function mergeTexts(texts: [base: string, current: string, yours: string]): Merged {
  return merge(...texts);
}
