/** For an option that can be given more than once. */
export const repeated = (value: string, earlier: string[] = []): string[] => [...earlier, value];
