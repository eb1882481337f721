; The Windows installer: for one user, with no administrator's rights. build.py defines VERSION, BUNDLE, ICON and OUTPUT.
; QUICK leaves out the compression. AMD64 makes a 64-bit installer, for a Wine that runs no other.
; While Mechdesk is open, neither installing nor uninstalling changes anything, and both exit with IN_USE.
!ifdef AMD64
  Target amd64-unicode
!else
  Unicode true
!endif
!include "LogicLib.nsh"

!define IN_USE 32 ; Windows' own number for a file that is in use
!define UNINSTALL_KEY "Software\Microsoft\Windows\CurrentVersion\Uninstall\Mechdesk"
!define WINDOW "$INSTDIR\mechdesk-window.exe"
!define REMOVER "uninstall-files.exe"

Name "Mechdesk ${VERSION}"
OutFile "${OUTPUT}"
RequestExecutionLevel user
ManifestDPIAware true

; A program that runs cannot be opened for writing. The workers are these same two programs.
!macro CountIfRunning program
  ${If} ${FileExists} "$INSTDIR\${program}"
    ClearErrors
    FileOpen $2 "$INSTDIR\${program}" a
    ${If} ${Errors}
      IntOp $1 $1 + 1
    ${Else}
      FileClose $2
    ${EndIf}
  ${EndIf}
!macroend

!macro AskToClose
  ${IfNot} ${Cmd} `MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION "Mechdesk is open, or its files are in use. \
      Save your design, close Mechdesk and press Retry." /SD IDCANCEL IDRETRY`
    SetErrorLevel ${IN_USE}
    Abort "Nothing was changed, because Mechdesk is in use."
  ${EndIf}
!macroend

; Workers end a moment after their window, so it waits for three seconds before it asks.
!macro DemandClosed
  StrCpy $0 0
  ${Do}
    StrCpy $1 0
    !insertmacro CountIfRunning "mechdesk.exe"
    !insertmacro CountIfRunning "mechdesk-window.exe"
    ${IfThen} $1 = 0 ${|} ${Break} ${|}
    IntOp $0 $0 + 1
    ${If} $0 < 12
      Sleep 250
    ${Else}
      !insertmacro AskToClose
    ${EndIf}
  ${Loop}
!macroend

; One rename takes the libraries out of use, and Windows refuses it while any of them is open.
!macro PutAside
  RMDir /r "$INSTDIR\_old"
  ${Do}
    !insertmacro DemandClosed
    ${IfNotThen} ${FileExists} "$INSTDIR\_internal" ${|} ${Break} ${|}
    ClearErrors
    Rename "$INSTDIR\_internal" "$INSTDIR\_old"
    ${IfNotThen} ${Errors} ${|} ${Break} ${|}
    !insertmacro AskToClose
  ${Loop}
  Delete "$INSTDIR\mechdesk.exe"
  Delete "${WINDOW}"
  Delete "$INSTDIR\THIRD-PARTY-NOTICES.txt"
!macroend

!ifdef GUARD

; uninstall.exe. NSIS's own uninstaller hands over to a copy of itself and exits with 0 at once, so this stands before it.
Icon "${ICON}"

Function .onInit
  StrCpy $INSTDIR $EXEDIR
  !insertmacro DemandClosed
  SetOutPath $TEMP ; a working folder cannot be removed
  ClearErrors
  ${If} ${Silent}
    Exec '"$INSTDIR\${REMOVER}" /S'
  ${Else}
    Exec '"$INSTDIR\${REMOVER}"'
  ${EndIf}
  ${IfNotThen} ${Errors} ${|} SetErrorLevel 0 ${|}
  Quit
FunctionEnd

Section
SectionEnd

!else

!tempfile GUARD_FILE
!ifdef AMD64
  !define GUARD_SWITCH "-DAMD64"
!else
  !define GUARD_SWITCH ""
!endif
!define GUARD_ARGUMENTS '-V2 -WX -DGUARD ${GUARD_SWITCH} -DVERSION=${VERSION} "-DICON=${ICON}" "-DOUTPUT=${GUARD_FILE}"'
!ifdef NSIS_WIN32_MAKENSIS
  !makensis '${GUARD_ARGUMENTS} "${__FILE__}"' = 0
!else ; there, !makensis finds itself only if a shell has started it
  !system 'makensis ${GUARD_ARGUMENTS} "${__FILE__}"' = 0
!endif

!include "MUI2.nsh"
!define MUI_ICON "${ICON}"
!define MUI_UNICON "${ICON}"
!define MUI_FINISHPAGE_RUN "${WINDOW}"

!ifdef QUICK
  SetCompress off
!else
  SetCompressor /SOLID lzma
!endif
AllowSkipFiles off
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

; A virus scanner may hold a new file for a moment.
!macro MoveIn name
  ${For} $0 1 120
    ClearErrors
    Rename "$INSTDIR\_new\${name}" "$INSTDIR\${name}"
    ${IfNotThen} ${Errors} ${|} ${Break} ${|}
    Sleep 250
  ${Next}
  ${If} ${FileExists} "$INSTDIR\_new\${name}"
    Abort "${name} could not be put in place. Run this installer again."
  ${EndIf}
!macroend

; The new version is unpacked beside the old one, which stays whole if that fails or Mechdesk is started meanwhile.
Section "Mechdesk"
  !insertmacro DemandClosed
  RMDir /r "$INSTDIR\_new"
  SetOutPath "$INSTDIR\_new"
  File /r "${BUNDLE}\*"
  SetOutPath "$INSTDIR"
  !insertmacro PutAside
  !insertmacro MoveIn "_internal"
  !insertmacro MoveIn "THIRD-PARTY-NOTICES.txt"
  !insertmacro MoveIn "mechdesk.exe"
  !insertmacro MoveIn "mechdesk-window.exe"
  RMDir /r "$INSTDIR\_new"
  RMDir /r "$INSTDIR\_old"
  File "/oname=uninstall.exe" "${GUARD_FILE}"
  !delfile "${GUARD_FILE}"
  WriteUninstaller "$INSTDIR\${REMOVER}"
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
  WriteRegStr HKCU "${UNINSTALL_KEY}" "QuietUninstallString" '"$INSTDIR\uninstall.exe" /S'
  WriteRegDWORD HKCU "${UNINSTALL_KEY}" "NoModify" 1
  WriteRegDWORD HKCU "${UNINSTALL_KEY}" "NoRepair" 1
SectionEnd

Function .onInstFailed
  SetOutPath $TEMP
  RMDir /r "$INSTDIR\_new"
FunctionEnd

Section "Uninstall"
  !insertmacro PutAside
  RMDir /r "$INSTDIR\_old"
  RMDir /r "$INSTDIR\_new"
  Delete "$SMPROGRAMS\Mechdesk.lnk"

  DeleteRegKey HKCU "Software\Classes\Mechdesk.Design"
  DeleteRegKey HKCU "Software\Classes\.mechdesk"
  DeleteRegValue HKCU "Software\Classes\.toml\OpenWithProgids" "Mechdesk.Design"
  DeleteRegKey HKCU "${UNINSTALL_KEY}"
  !insertmacro RefreshFileTypes

  Delete "$INSTDIR\${REMOVER}"
  Delete "$INSTDIR\uninstall.exe"
  RMDir "$INSTDIR"
SectionEnd

!endif
