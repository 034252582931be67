import { useEffect, type ComponentType, type ReactNode } from 'react';
import { create } from 'zustand';

/**
 * A component whose code loads when it is first shown, so that the window need not wait for it. React's own `lazy`
 * keeps its fallback up for 300 ms, however soon the code arrives.
 */
export function loadedLater<Props extends object>(
  load: () => Promise<ComponentType<Props>>,
  meanwhile: ReactNode = null,
): ComponentType<Props> {
  const useLoaded = create<{ Component?: ComponentType<Props>; error?: unknown }>(() => ({}));
  const start = (): void =>
    void load().then(
      (Component) => useLoaded.setState({ Component }),
      (error: unknown) => useLoaded.setState({ error }),
    );
  return function LoadedLater(props: Props): ReactNode {
    const { Component, error } = useLoaded();
    useEffect(start, []);
    if (error) throw error;
    return Component ? <Component {...props} /> : meanwhile;
  };
}
