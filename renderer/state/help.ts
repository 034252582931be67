import { create } from 'zustand';

export type HelpPage = 'palette' | 'keys' | 'words' | 'about';

export const useHelp = create<{ page: HelpPage | null }>(() => ({ page: null }));

export function showHelp(page: HelpPage | null): void {
  useHelp.setState({ page });
}
