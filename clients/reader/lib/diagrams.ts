/** The library's styles would break this page's policy, so it draws in a frame that can reach nothing. */
let frame: Promise<Window> | undefined;

function drawingFrame(): Promise<Window> {
  return (frame ??= new Promise((resolve) => {
    const element = Object.assign(document.createElement('iframe'), {
      src: 'diagrams.html',
      className: 'drawing-frame',
      title: 'Diagrams',
      inert: true,
    });
    element.sandbox.add('allow-scripts');
    element.addEventListener('load', () => element.contentWindow && resolve(element.contentWindow));
    document.body.append(element);
  }));
}

/** Puts a picture before each `mermaid` block, and folds its text. One that cannot be drawn stays as it is. */
export async function drawDiagrams(blocks: readonly HTMLElement[]): Promise<void> {
  const drawer = await drawingFrame();
  for (const block of blocks) {
    const { port1, port2 } = new MessageChannel();
    drawer.postMessage(block.textContent, '*', [port2]);
    const svg = await new Promise<unknown>(
      (resolve) => (port1.onmessage = ({ data }): void => resolve(data)),
    );
    if (typeof svg !== 'string') continue;
    // As a picture, nothing in it can run or load.
    const picture = Object.assign(new Image(), {
      src: `data:image/svg+xml,${encodeURIComponent(svg)}`,
      alt: 'Diagram',
    });
    const [figure, details, summary] = ['figure', 'details', 'summary'].map((name) =>
      document.createElement(name),
    ) as [HTMLElement, HTMLElement, HTMLElement];
    figure.className = 'diagram';
    summary.textContent = 'Its text';
    block.replaceWith(figure);
    details.append(summary, block);
    figure.append(picture, details);
  }
}
