import { createContext } from 'preact';
import { useContext, useLayoutEffect } from 'preact/hooks';
import type { View } from './wiki.js';

export type OpenPage = Pick<View, 'id' | 'title' | 'exists' | 'sidebar'>;

/** How a screen tells the sidebar which page it is about. */
export const OpenPageContext = createContext<(page: OpenPage | undefined) => void>(() => undefined);

export function useOpenPage(page: OpenPage): void {
  const announce = useContext(OpenPageContext);
  useLayoutEffect(() => {
    announce(page);
    return () => announce(undefined);
  }, [page]);
}
