import type { Command } from 'commander';

export function addCleanup(_program: Command): void {}
