import type { Oid } from '../git/oid';

export interface Warning {
  code: string;
  message: string;
  commit?: Oid;
  /** Real harm needs the user's consent before Apply. Advice never blocks. */
  harm: boolean;
}

export const advice = (code: string, message: string): Warning => ({ code, message, harm: false });
