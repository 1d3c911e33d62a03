export function namespaceOf(id: string): string {
  return id.slice(0, Math.max(id.lastIndexOf(':'), 0));
}

export function baseName(id: string): string {
  return id.slice(id.lastIndexOf(':') + 1);
}

export function depthOf(id: string): number {
  return id.split(':').length;
}

/** At any depth. The empty namespace holds everything. */
export function isWithin(id: string, namespace: string): boolean {
  return namespace === '' || id.startsWith(`${namespace}:`);
}

/** In lower case, without the dot. Empty if there is none. */
export function extensionOf(id: string): string {
  const name = baseName(id);
  return name.includes('.') ? name.slice(name.lastIndexOf('.') + 1).toLowerCase() : '';
}

/** Whether an id in `namespace` is at most `depth` levels below it. A depth of 0 is no limit. */
export function isWithinDepth(id: string, namespace: string, depth: number): boolean {
  return depth === 0 || depthOf(id) - (namespace ? depthOf(namespace) : 0) <= depth;
}
