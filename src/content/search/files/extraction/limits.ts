// docs/search.md states these.

/** A larger file is not read. */
export const MOST_FILE_BYTES = 64 * 2 ** 20;
/** Reading stops after this much text, or this much unzipped XML. */
export const MOST_CHARACTERS = 2 ** 20;
export const MOST_UNZIPPED_BYTES = 64 * 2 ** 20;
/** Past either of these, the process is killed. */
export const MOST_MEMORY_BYTES = 512 * 2 ** 20;
export const LONGEST_MS = 60_000;
