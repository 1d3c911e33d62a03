// The package's own client cannot sign a body or tell a 401 from a fault, so its two halves are used directly.
declare module 'xmlrpc/lib/serializer.js' {
  const serializer: { serializeMethodCall(method: string, params: unknown): string };
  export default serializer;
}

declare module 'xmlrpc/lib/deserializer.js' {
  export default class Deserializer {
    deserializeMethodResponse(
      stream: NodeJS.ReadableStream,
      done: (error: (Error & { faultCode?: number; faultString?: string }) | null, result: unknown) => void,
    ): void;
  }
}
