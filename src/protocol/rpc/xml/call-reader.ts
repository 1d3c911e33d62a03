import { SaxesParser } from 'saxes';
import { Fault, limitExceeded, quote } from '../../../foundation/base/fault.js';
import type { Call } from '../dispatcher.js';
import { unwrapSpelled } from '../spellings.js';
import { tooManyValues, type RequestLimits } from '../wire.js';
import { SCALAR_READERS } from './scalars.js';

interface Element {
  readonly name: string;
  text: string;
  /** The values of its children, and their names. */
  readonly values: unknown[];
  readonly names: string[];
}

/** Which elements each may hold. Those not listed hold only text. */
const CHILDREN: Readonly<Record<string, readonly string[]>> = {
  document: ['methodCall'],
  methodCall: ['methodName', 'params'],
  params: ['param'],
  param: ['value'],
  value: ['array', 'struct', ...SCALAR_READERS.keys()],
  array: ['data'],
  data: ['value'],
  struct: ['member'],
  member: ['name', 'value'],
};
const REPEATING = new Set(['params', 'data', 'struct']);

/** Reads one `<methodCall>`, fed in pieces. Every fault says where in the document it arose. */
export class CallReader extends SaxesParser {
  private readonly parents: Element[] = [];
  private element = newElement('document');
  private nesting = 0;
  private valueCount = 0;

  constructor(
    private readonly limits: RequestLimits,
    private readonly linesSkipped: number,
  ) {
    super();
    this.on('doctype', () => this.refuse('a DOCTYPE is not allowed'));
    this.on('opentag', ({ name }) => this.enter(name.slice(name.indexOf(':') + 1)));
    this.on('text', (text) => (this.element.text += text));
    this.on('cdata', (text) => (this.element.text += text));
    this.on('closetag', () => this.leave());
  }

  finish(): Call {
    this.close();
    return this.element.values[0] as Call;
  }

  override fail(message: string): this {
    // Python's client and others send control characters raw. Refusing them would refuse the user's edit.
    if (message === 'disallowed character.') return this;
    throw new Fault('parseError', `${this.where()}: ${message.slice(0, 200)}`);
  }

  private enter(name: string): void {
    const { name: parent, names } = this.element;
    if (!CHILDREN[parent]?.includes(name)) this.refuse(`<${parent}> cannot hold the element ${quote(name)}`);
    if (!REPEATING.has(parent) && (parent === 'value' ? names.length > 0 : names.includes(name))) {
      this.refuse(`<${parent}> has a <${name}> too many`);
    }
    const { maxNesting, maxRequestValues } = this.limits;
    if (name === 'value' && ++this.valueCount > maxRequestValues) throw tooManyValues(this.limits);
    if (isContainer(name) && ++this.nesting > maxNesting) {
      throw limitExceeded(`${this.where()}: values are nested too deeply`, 'maxNesting', maxNesting);
    }
    this.parents.push(this.element);
    this.element = newElement(name);
  }

  private leave(): void {
    const done = this.element;
    const holdsText = done.name === 'value' ? done.values.length === 0 : !CHILDREN[done.name];
    if (!holdsText && done.text.trim())
      this.refuse(`<${done.name}> has stray text ${quote(done.text.trim())}`);
    if (isContainer(done.name)) this.nesting--;
    const value = this.valueOfElement(done);
    this.element = this.parents.pop() ?? done;
    this.element.values.push(value);
    if (!REPEATING.has(this.element.name)) this.element.names.push(done.name);
  }

  private valueOfElement({ name, text, values, names }: Element): unknown {
    const child = (wanted: string): unknown =>
      names.includes(wanted) ? values[names.indexOf(wanted)] : this.refuse(`<${name}> lacks its <${wanted}>`);
    switch (name) {
      case 'methodCall':
        return { method: child('methodName'), params: names.includes('params') ? child('params') : [] };
      case 'methodName':
        return text.trim();
      case 'params':
      case 'data':
        return unwrapSpelled(values);
      case 'param':
        return child('value');
      case 'value':
        return values.length > 0 ? values[0] : text;
      case 'array':
        return values[0] ?? [];
      case 'struct':
        return unwrapSpelled(Object.fromEntries(values as [string, unknown][]));
      case 'member':
        return [child('name'), child('value')];
      case 'name':
        return text === '__proto__' ? this.refuse('a member cannot be named __proto__') : text;
      default: {
        const scalar = SCALAR_READERS.get(name)?.(text);
        return scalar === undefined ? this.refuse(`${quote(text)} is not a valid <${name}>`) : scalar;
      }
    }
  }

  private refuse(problem: string): never {
    throw new Fault('invalidRequest', `${this.where()}: ${problem}`);
  }

  private where(): string {
    return `line ${this.line + this.linesSkipped}, column ${this.column}`;
  }
}

function newElement(name: string): Element {
  return { name, text: '', values: [], names: [] };
}

function isContainer(name: string): boolean {
  return name === 'array' || name === 'struct';
}
