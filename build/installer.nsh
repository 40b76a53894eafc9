# electron-builder's own check ends a running app by force, which would leave valves open. This one ends nothing:
# the user quits Benchline, which makes the bench safe. A silent install fails instead.
!macro customCheckAppRunning
  !insertmacro IS_POWERSHELL_AVAILABLE
  benchline_check_running:
  !insertmacro FIND_PROCESS "${APP_EXECUTABLE_FILENAME}" $R0
  ${if} $R0 == 0
    MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION "Benchline is running. Quit it from its own window, so that it stops the stages and makes the outputs safe. Then press Retry." /SD IDCANCEL IDRETRY benchline_check_running
    SetErrorLevel 1
    Quit
  ${endIf}
!macroend
