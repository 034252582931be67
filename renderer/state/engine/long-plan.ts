import type { Plan } from '../../../app/model/plan/schema';

export const isLong = ({ steps }: Plan): boolean => steps.length >= 500;

/**
 * Sending a long plan takes a frame's time, and then the engine competes for the processor. So that is left to a task
 * of its own, after the edit has been rendered. A short plan goes at once.
 */
export async function turnToSend(plan: Plan): Promise<void> {
  if (isLong(plan)) await new Promise((resolve) => setTimeout(resolve));
}
