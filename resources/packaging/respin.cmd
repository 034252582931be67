@echo off
rem The command line. A prompt does not wait for Respin.exe, which is a window program, but it waits for this.
setlocal
set ELECTRON_RUN_AS_NODE=1
"%~dp0..\Respin.exe" "%~dp0..\resources\app.asar\dist\respin.cjs" %*
exit /b %ERRORLEVEL%
