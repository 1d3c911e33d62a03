import { Fault, quote } from '../../foundation/base/fault.js';
import { compareText } from '../../foundation/base/lists.js';
import type { Method } from '../api/method.js';

export class Registry {
  private readonly methods = new Map<string, Method>();

  add(...methods: readonly Method[]): void {
    for (const method of methods) {
      if (this.methods.has(method.name)) throw new Error(`The method ${method.name} is already defined`);
      this.methods.set(method.name, method);
    }
  }

  get(name: string): Method {
    const method = this.methods.get(name);
    if (!method) throw new Fault('unknownMethod', `${quote(name)}; system.listMethods names those that do`);
    return method;
  }

  list(): Method[] {
    return [...this.methods.values()].sort((a, b) => compareText(a.name, b.name));
  }
}
