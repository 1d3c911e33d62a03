const PLACEHOLDER = /%USER%|%GROUP%/;

export function hasPlaceholder(text: string): boolean {
  return PLACEHOLDER.test(text);
}

/** The names that must fill a scope's placeholders for it to cover an id. Undefined if none would do. */
export function placeholderValues(scope: string, id: string): string[] | undefined {
  const literals = scope.split(PLACEHOLDER).map((part) => part.replace(/\W/g, (sign) => escaped(sign)));
  return new RegExp(`^${literals.join('([^:]+)')}$`).exec(id)?.slice(1);
}

/** Whether a rule with this scope names this very page, for some user. */
export function isRuleFor(scope: string, page: string): boolean {
  if (!hasPlaceholder(scope)) return scope === page;
  return !scope.endsWith('*') && placeholderValues(scope, page) !== undefined;
}

function escaped(sign: string): string {
  return sign === '*' ? '.*' : `\\${sign}`;
}
