/** Windows sends no SIGTERM. There Ctrl-C is SIGINT, Ctrl-Break is SIGBREAK, and closing the console is SIGHUP. */
export const STOP_SIGNALS = ['SIGTERM', 'SIGINT', 'SIGBREAK', 'SIGHUP'] as const;
