import { crc32, deflateRawSync, deflateSync } from 'node:zlib';

/** Little-endian numbers, each `[bytes, value]`. */
function fields(...numbers) {
  return Buffer.concat(
    numbers.map(([length, value]) => {
      const bytes = Buffer.alloc(length);
      bytes.writeUIntLE(value, 0, length);
      return bytes;
    }),
  );
}

/** A zip archive of these contents, by path. */
export function zipOf(parts) {
  const [bodies, directory] = [[], []];
  let offset = 0;
  for (const [path, content] of Object.entries(parts)) {
    const [name, bytes] = [Buffer.from(path), Buffer.from(content)];
    const packed = deflateRawSync(bytes, { level: 1 });
    const sizes = fields([4, crc32(bytes)], [4, packed.length], [4, bytes.length], [2, name.length], [2, 0]);
    const header = Buffer.concat([fields([2, 20], [2, 0], [2, 8], [4, 0]), sizes]);
    bodies.push(Buffer.concat([fields([4, 0x04034b50]), header, name, packed]));
    directory.push(fields([4, 0x02014b50], [2, 20]), header, fields([6, 0], [4, 0], [4, offset]), name);
    offset += bodies.at(-1).length;
  }
  const [listed, count] = [Buffer.concat(directory), [2, bodies.length]];
  const end = fields([4, 0x06054b50], [4, 0], count, count, [4, listed.length], [4, offset], [2, 0]);
  return Buffer.concat([...bodies, listed, end]);
}

/** A PDF of one page with this text. `stream` replaces its deflated content, and `trailer` adds entries. */
export function pdfOf(text, { stream = undefined, filter = '/FlateDecode', trailer = '' } = {}) {
  stream ??= deflateSync(`BT /F1 12 Tf 20 700 Td (${text}) Tj ET`);
  const objects = [
    '<< /Type /Catalog /Pages 2 0 R >>',
    '<< /Type /Pages /Kids [3 0 R] /Count 1 >>',
    '<< /Type /Page /Parent 2 0 R /MediaBox [0 0 612 792] /Contents 4 0 R /Resources << /Font << /F1 5 0 R >> >> >>',
    `<< /Length ${stream.length} /Filter ${filter} >>\nstream\n${stream.toString('latin1')}\nendstream`,
    '<< /Type /Font /Subtype /Type1 /BaseFont /Helvetica >>',
  ];
  let [body, table] = ['%PDF-1.4\n', 'xref\n0 6\n0000000000 65535 f \n'];
  objects.forEach((object, at) => {
    table += `${String(body.length).padStart(10, '0')} 00000 n \n`;
    body += `${at + 1} 0 obj\n${object}\nendobj\n`;
  });
  const end = `trailer\n<< /Size 6 /Root 1 0 R ${trailer} >>\nstartxref\n${body.length}\n%%EOF\n`;
  return Buffer.from(body + table + end, 'latin1');
}
