import { getDocumentProxy, getResolvedPDFJS } from 'unpdf';

// package.json pins the last unpdf that supports Node.js 20. It is loaded here, so that a failure is not blamed on a file.
await getResolvedPDFJS();

/** Page by page. PDF.js runs a document's scripts only in its viewer, and is given no address to fetch from. */
export async function* pdfText(content: Buffer): AsyncGenerator<string> {
  const pdf = await getDocumentProxy(new Uint8Array(content), { isEvalSupported: false, verbosity: 0 });
  try {
    for (let number = 1; number <= pdf.numPages; number++) {
      const page = await pdf.getPage(number);
      const { items } = await page.getTextContent();
      yield `${items.map((item) => ('str' in item ? item.str + (item.hasEOL ? '\n' : '') : '')).join('')}\n`;
      page.cleanup();
    }
  } finally {
    await pdf.loadingTask.destroy();
  }
}
