import { useLayoutEffect, useRef, type ReactElement, type ReactNode } from 'react';

/** While `waiting`, it shows nothing but keeps its height, so that what lies below does not jump from under the pointer. */
export function HeldSpace({ waiting, children }: { waiting: boolean; children: ReactNode }): ReactElement {
  const element = useRef<HTMLDivElement>(null);
  const height = useRef(0);
  useLayoutEffect(() => {
    const box = element.current;
    if (!box) return;
    box.style.minHeight = waiting ? `${height.current}px` : '';
    box.hidden = waiting ? !height.current : !box.hasChildNodes();
    if (waiting) return;
    const observer = new ResizeObserver(() => (height.current = box.offsetHeight));
    observer.observe(box);
    return () => observer.disconnect();
  });
  return (
    <div ref={element} className="held-space" aria-busy={waiting}>
      {!waiting && children}
    </div>
  );
}
