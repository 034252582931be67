import type { Command } from 'commander';

export function addCombine(_program: Command): void {}
