; The Windows installer: for one user, with no administrator's rights. build.py defines VERSION, BUNDLE, ICON and OUTPUT.
Unicode true
!include "MUI2.nsh"

!define UNINSTALL_KEY "Software\Microsoft\Windows\CurrentVersion\Uninstall\Mechdesk"
!define WINDOW "$INSTDIR\mechdesk-window.exe"
!define MUI_ICON "${ICON}"
!define MUI_UNICON "${ICON}"
!define MUI_FINISHPAGE_RUN "${WINDOW}"

Name "Mechdesk ${VERSION}"
OutFile "${OUTPUT}"
RequestExecutionLevel user
ManifestDPIAware true
SetCompressor /SOLID lzma
; There is no page to choose the folder: the uninstaller deletes _internal whole, so the folder must be ours alone.
InstallDir "$LOCALAPPDATA\Programs\Mechdesk"

!insertmacro MUI_PAGE_WELCOME
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE "English"

!macro RefreshFileTypes
  System::Call "shell32::SHChangeNotify(i 0x08000000, i 0, p 0, p 0)"
!macroend

Section "Mechdesk"
  RMDir /r "$INSTDIR\_internal"
  SetOutPath "$INSTDIR"
  File /r "${BUNDLE}\*"
  WriteUninstaller "$INSTDIR\uninstall.exe"
  CreateShortcut "$SMPROGRAMS\Mechdesk.lnk" "${WINDOW}"

  WriteRegStr HKCU "Software\Classes\Mechdesk.Design" "" "Mechdesk design"
  WriteRegStr HKCU "Software\Classes\Mechdesk.Design\DefaultIcon" "" "${WINDOW},0"
  WriteRegStr HKCU "Software\Classes\Mechdesk.Design\shell\open\command" "" '"${WINDOW}" "%1"'
  WriteRegStr HKCU "Software\Classes\.mechdesk" "" "Mechdesk.Design"
  WriteRegStr HKCU "Software\Classes\.toml\OpenWithProgids" "Mechdesk.Design" ""
  !insertmacro RefreshFileTypes

  WriteRegStr HKCU "${UNINSTALL_KEY}" "DisplayName" "Mechdesk"
  WriteRegStr HKCU "${UNINSTALL_KEY}" "DisplayVersion" "${VERSION}"
  WriteRegStr HKCU "${UNINSTALL_KEY}" "DisplayIcon" "${WINDOW}"
  WriteRegStr HKCU "${UNINSTALL_KEY}" "UninstallString" '"$INSTDIR\uninstall.exe"'
  WriteRegDWORD HKCU "${UNINSTALL_KEY}" "NoModify" 1
  WriteRegDWORD HKCU "${UNINSTALL_KEY}" "NoRepair" 1
SectionEnd

Section "Uninstall"
  Delete "$SMPROGRAMS\Mechdesk.lnk"
  RMDir /r "$INSTDIR\_internal"
  Delete "$INSTDIR\mechdesk.exe"
  Delete "${WINDOW}"
  Delete "$INSTDIR\THIRD-PARTY-NOTICES.txt"
  Delete "$INSTDIR\uninstall.exe"
  RMDir "$INSTDIR"

  DeleteRegKey HKCU "Software\Classes\Mechdesk.Design"
  DeleteRegKey HKCU "Software\Classes\.mechdesk"
  DeleteRegValue HKCU "Software\Classes\.toml\OpenWithProgids" "Mechdesk.Design"
  DeleteRegKey HKCU "${UNINSTALL_KEY}"
  !insertmacro RefreshFileTypes
SectionEnd
