import { faultCatalogue, type FaultKind } from '../../../foundation/base/fault-catalogue.js';
import type { Admission, Method } from '../../api/method.js';
import { isRequired, jsonSchemaOf, type JsonSchema } from '../schemas.js';

export interface ParameterFacts {
  readonly name: string;
  readonly required: boolean;
  readonly schema: JsonSchema;
}

export function parametersOf({ params }: Pick<Method, 'params'>): ParameterFacts[] {
  return Object.entries(params).map(([name, type]) => ({
    name,
    required: isRequired(type),
    schema: jsonSchemaOf(type, 'input'),
  }));
}

export function faultsOf(kinds: readonly FaultKind[] = []): { code: number; message: string }[] {
  return kinds.map((kind) => ({ code: faultCatalogue[kind].code, message: faultCatalogue[kind].text }));
}

/** One sentence on who may call a method or a route. */
export function accessOf({ audience = 'rules', scope }: Admission): string {
  const who = {
    anyone: 'Open to anyone',
    rules: 'Under the access rules',
    user: 'For users who are signed in',
    admin: 'For administrators',
  }[audience];
  return scope === 'none' ? `${who}.` : `${who}, with the scope \`${scope}\`.`;
}
