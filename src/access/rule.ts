export const Level = {
  none: 0,
  read: 1,
  edit: 2,
  create: 4,
  upload: 8,
  delete: 16,
  admin: 255,
} as const;

export interface Rule {
  /** `*`, `namespace:*` or a page. */
  readonly scope: string;
  /** A login, `@group` or `@ALL`. */
  readonly subject: string;
  readonly level: number;
}
