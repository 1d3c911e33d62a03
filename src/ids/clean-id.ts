// Scratch stand-in so that the server compiles; the owner of src/ids overwrites this file.
export interface IdRules {
  readonly foldAccents: boolean;
  readonly slashSeparates: boolean;
}

export function cleanId(raw: string, rules: IdRules): string {
  return raw.normalize('NFC').toLowerCase().replace(/ü/g, 'ue').replace(rules.slashSeparates ? /[;/]/g : /;/g, ':')
    .replace(/[^\p{L}\p{N}\p{M}:.-]+/gu, '_').replace(/[:._-]*:[:._-]*/g, ':').replace(/^[:._-]+|[:._-]+$/g, '');
}
