// Loaded into Electron's main process. Prints the time of the first frame that has WAIT_FOR in it, and closes the window.
// Playwright would add the better part of a second to a launch.
/* eslint-disable @typescript-eslint/no-require-imports -- a preload must be CommonJS */
const { app } = require('electron');

app.on('browser-window-created', (_, window) => {
  window.webContents.once('dom-ready', async () => {
    const time = await window.webContents.executeJavaScript(`(async () => {
      while (!document.querySelector(${JSON.stringify(process.env.WAIT_FOR)})) await new Promise(requestAnimationFrame);
      await new Promise(requestAnimationFrame);
      return Date.now();
    })()`);
    console.log(`shown at ${time}`);
    window.close();
  });
});
