import type { LucideIcon } from 'lucide-react';
import type { ComponentProps, ReactElement } from 'react';
import { classes } from './classes';

export interface ButtonProps extends ComponentProps<'button'> {
  variant?: 'primary' | 'quiet' | 'danger';
  large?: boolean;
  /** Greys the button, and says why. */
  whyNot?: string | false | null | undefined;
}

export function Button({ variant, large, whyNot, className, ...rest }: ButtonProps): ReactElement {
  return (
    <button
      type="button"
      className={classes('button', variant, large && 'large', className)}
      {...rest}
      {...(whyNot && { disabled: true, title: whyNot })}
    />
  );
}

export function IconButton({
  icon: Icon,
  label,
  ...rest
}: ButtonProps & { icon: LucideIcon; label: string }): ReactElement {
  return (
    <Button aria-label={label} title={label} {...rest} className="icon">
      <Icon />
    </Button>
  );
}
