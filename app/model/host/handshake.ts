/** The environment variable in which the command hands Electron its launch, as JSON. */
export const launchVariable = 'RESPIN_LAUNCH';

/** What Electron prints once its window is up. If it ends without this, the command serves the window instead. */
export const windowOpenLine = 'respin: the window is open';
