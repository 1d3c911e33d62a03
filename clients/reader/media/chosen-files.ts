/** A file with its path below the folder that it goes to. */
export interface Chosen {
  readonly path: string;
  readonly file: File;
}

/** What operating systems and tools leave in folders. */
const CLUTTER = /(^|\/)(\.|thumbs\.db$|desktop\.ini$)/i;

function isWanted({ path }: Chosen): boolean {
  return !CLUTTER.test(path);
}

export function fromInput({ files }: HTMLInputElement): Chosen[] {
  return Array.from(files ?? [], (file) => ({ path: file.webkitRelativePath || file.name, file })).filter(
    isWanted,
  );
}

export async function fromDrop({ items }: DataTransfer): Promise<Chosen[]> {
  const found = Array.from(items, async (item) => {
    const [entry, file] = [item.webkitGetAsEntry(), item.getAsFile()];
    return entry ? within(entry) : file ? [{ path: file.name, file }] : [];
  });
  return (await Promise.all(found)).flat().filter(isWanted);
}

async function within(entry: FileSystemEntry): Promise<Chosen[]> {
  if (entry.isFile) {
    const file = await new Promise<File>((resolve, reject) =>
      (entry as FileSystemFileEntry).file(resolve, reject),
    );
    return [{ path: entry.fullPath.slice(1), file }];
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const chosen: Chosen[] = [];
  // Each read gives only some of the entries.
  for (;;) {
    const entries = await new Promise<FileSystemEntry[]>((resolve, reject) =>
      reader.readEntries(resolve, reject),
    );
    if (entries.length === 0) return chosen;
    for (const each of entries) chosen.push(...(await within(each)));
  }
}
