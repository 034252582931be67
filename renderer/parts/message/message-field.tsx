import { useImperativeHandle, useLayoutEffect, useRef, type ComponentProps, type ReactElement } from 'react';
import { sure } from '../../../app/model/refusals/refusal';
import './messages.css';

const tallest = 190;

/** A text box for a commit message, with guides at columns 50 and 72. It grows with its text. */
export function MessageField({ ref, rows = 3, ...props }: ComponentProps<'textarea'>): ReactElement {
  const box = useRef<HTMLTextAreaElement>(null);
  useImperativeHandle(ref, () => sure(box.current, 'message box'));
  useLayoutEffect(() => {
    const fit = (): void => {
      if (!box.current) return;
      box.current.style.height = 'auto';
      box.current.style.height = `${Math.min(tallest, box.current.scrollHeight + 2)}px`;
    };
    fit();
    addEventListener('resize', onResize);
    function onResize(): void {
      requestAnimationFrame(fit);
    }
    return () => removeEventListener('resize', onResize);
  }, [props.value]);
  return (
    <textarea
      ref={box}
      className="field message guided"
      placeholder="Say what this commit does"
      spellCheck={false}
      rows={rows}
      {...props}
    />
  );
}
