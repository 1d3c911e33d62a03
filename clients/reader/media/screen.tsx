import type { VNode } from 'preact';
import type { ScreenProps } from '../lib/route.js';
import { FileScreen } from './file.js';
import { FolderScreen } from './folder.js';

export function MediaScreen({ route }: ScreenProps): VNode {
  return route.image ? <FileScreen route={route} /> : <FolderScreen route={route} />;
}
