import { Fault } from './fault.js';

export class MissingBinary extends Fault {
  constructor(name: string, cause: unknown) {
    const advice = "install wikiwire on this machine, with npm's optional dependencies";
    super(
      'unavailable',
      `the package ${name} does not load on ${process.platform}-${process.arch}; ${advice}`,
      {
        cause,
      },
    );
  }
}

/** Loads a package with native code at its first use, so that a machine without its binary can do all else. */
export function nativePackage<Package>(name: string, load: () => Promise<Package>): () => Promise<Package> {
  let loading: Promise<Package> | undefined;
  return () =>
    (loading ??= load().catch((cause: unknown) => {
      throw new MissingBinary(name, cause);
    }));
}
