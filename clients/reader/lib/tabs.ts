import { WIKI_URL } from './wiki.js';

type News = 'signed in' | 'signed out';

// All tabs share the cookies, so what one does to the session holds for the others.
const channel = new BroadcastChannel(`session ${WIKI_URL}`);

export function tellOtherTabs(news: News): void {
  channel.postMessage(news);
}

/** Gives the way to stop listening. */
export function whenOtherTab(news: News, listener: () => void): () => void {
  const hear = ({ data }: MessageEvent): void => {
    if (data === news) listener();
  };
  channel.addEventListener('message', hear);
  return () => channel.removeEventListener('message', hear);
}
