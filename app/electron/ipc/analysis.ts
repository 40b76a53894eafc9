export const analysisHandlers = (): { endImport(): void } => ({ endImport: () => undefined });
