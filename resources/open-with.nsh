; Lists the viewer under "Open with" for XML files, and leaves their default program alone.

!macro customInstall
  WriteRegStr SHELL_CONTEXT "Software\Classes\DatexViewer.xml" "" "XML document"
  WriteRegStr SHELL_CONTEXT "Software\Classes\DatexViewer.xml\shell\open\command" "" '"$INSTDIR\${APP_EXECUTABLE_FILENAME}" "%1"'
  WriteRegStr SHELL_CONTEXT "Software\Classes\.xml\OpenWithProgids" "DatexViewer.xml" ""
!macroend

!macro customUnInstall
  DeleteRegValue SHELL_CONTEXT "Software\Classes\.xml\OpenWithProgids" "DatexViewer.xml"
  DeleteRegKey SHELL_CONTEXT "Software\Classes\DatexViewer.xml"
!macroend
