const KEY = 'wikiwire theme';
const SYSTEM = matchMedia('(prefers-color-scheme: dark)');

export function isDark(): boolean {
  const { theme } = document.documentElement.dataset;
  return theme ? theme === 'dark' : SYSTEM.matches;
}

export function applyTheme(): void {
  try {
    document.documentElement.dataset.theme = localStorage.getItem(KEY) ?? '';
  } catch {
    // A browser that stores nothing follows the system.
  }
}

/** Choosing what the system has goes back to following it. */
export function setDark(dark: boolean): void {
  const theme = dark === SYSTEM.matches ? '' : dark ? 'dark' : 'light';
  document.documentElement.dataset.theme = theme;
  try {
    localStorage.setItem(KEY, theme);
  } catch {
    // It then lasts until the next load.
  }
}
