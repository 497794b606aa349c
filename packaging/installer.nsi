; The installer for Windows. It needs no administrator: all goes into the user's own profile.
; build_app.py defines APP (the folder), REMOVALS (what to remove), ICON, VERSION and OUTPUT.
Unicode true
ManifestDPIAware true
RequestExecutionLevel user
SetCompressor zlib
Name "dupfinder"
OutFile "${OUTPUT}"
Icon "${ICON}"
UninstallIcon "${ICON}"
InstallDir "$LOCALAPPDATA\Programs\dupfinder"
AutoCloseWindow true

!define UNINSTALL_KEY "Software\Microsoft\Windows\CurrentVersion\Uninstall\dupfinder"
!define FOLDER_KEY "Software\Classes\Directory\shell\dupfinder"

Page instfiles
UninstPage uninstConfirm
UninstPage instfiles

Section
  ; An earlier version goes first, so that none of its libraries is left among the new ones.
  IfFileExists "$INSTDIR\uninstall.exe" 0 +2
    ExecWait '"$INSTDIR\uninstall.exe" /S _?=$INSTDIR'
  SetOutPath "$INSTDIR"
  File /r "${APP}\*"
  WriteUninstaller "$INSTDIR\uninstall.exe"
  CreateShortcut "$SMPROGRAMS\dupfinder.lnk" "$INSTDIR\dupfinder.exe"

  WriteRegStr HKCU "${FOLDER_KEY}" "" "Find duplicates"
  WriteRegStr HKCU "${FOLDER_KEY}" "Icon" "$INSTDIR\dupfinder.exe"
  WriteRegStr HKCU "${FOLDER_KEY}\command" "" '"$INSTDIR\dupfinder.exe" "%1"'

  WriteRegStr HKCU "${UNINSTALL_KEY}" "DisplayName" "dupfinder"
  WriteRegStr HKCU "${UNINSTALL_KEY}" "DisplayVersion" "${VERSION}"
  WriteRegStr HKCU "${UNINSTALL_KEY}" "DisplayIcon" "$INSTDIR\dupfinder.exe"
  WriteRegStr HKCU "${UNINSTALL_KEY}" "UninstallString" '"$INSTDIR\uninstall.exe"'
  WriteRegDWORD HKCU "${UNINSTALL_KEY}" "NoModify" 1
  WriteRegDWORD HKCU "${UNINSTALL_KEY}" "NoRepair" 1

  IfSilent +2
    Exec '"$INSTDIR\dupfinder.exe"'
SectionEnd

; Only the files that were installed go, each by its name. The journal and the settings stay.
Section "Uninstall"
  !include /CHARSET=UTF8 "${REMOVALS}"
  Delete "$INSTDIR\uninstall.exe"
  RMDir "$INSTDIR"
  Delete "$SMPROGRAMS\dupfinder.lnk"
  DeleteRegKey HKCU "${FOLDER_KEY}"
  DeleteRegKey HKCU "${UNINSTALL_KEY}"
SectionEnd
