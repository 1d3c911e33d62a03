// Runs in `diagrams.html`. It gets a diagram's text, and answers with SVG, or with nothing.

declare const mermaid: {
  initialize(options: object): void;
  render(id: string, text: string): Promise<{ svg: string }>;
};

mermaid.initialize({ startOnLoad: false, securityLevel: 'strict', suppressErrorRendering: true });
let drawn = 0;

async function draw(text: string): Promise<string> {
  const holder = document.createElement('div');
  holder.innerHTML = (await mermaid.render(`diagram${++drawn}`, text)).svg;
  const svg = holder.querySelector('svg') as SVGSVGElement;
  // A picture needs a size of its own, and must be XML, which the library's labels are not.
  for (const side of ['width', 'height'] as const) svg.setAttribute(side, String(svg.viewBox.baseVal[side]));
  return new XMLSerializer().serializeToString(svg);
}

addEventListener('message', ({ data, ports: [port] }) => {
  draw(String(data)).then(
    (svg) => port?.postMessage(svg),
    () => port?.postMessage(undefined),
  );
});

export {};
