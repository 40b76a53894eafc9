/** Each asks the program to end. On Windows, SIGBREAK is Ctrl+Break and SIGHUP is the closing of the console. */
export const ENDING_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT', 'SIGBREAK'] as const;
