/** In characters. A longer text is too slow to handle on the event loop in one piece. */
export const LONG_TEXT = 32 * 1024;

/** In characters. A longer text takes so much time and memory that very few are handled at once. */
export const HUGE_TEXT = 256 * 1024;
