// The entry points of the one bundle. Each loads only what it needs.

export async function runCommand(words: string[]): Promise<number> {
  return (await import('./cli/main')).main(words);
}

export async function runWorker(): Promise<void> {
  (await import('./engine/worker')).serve();
}

export async function runLibraryJob(): Promise<void> {
  await (await import('./library/worker')).serve();
}
