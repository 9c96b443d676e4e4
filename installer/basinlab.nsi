; NSIS 3. Installs for one user, without administrator rights. installer/build.py passes the version.

Unicode true
ManifestDPIAware true
RequestExecutionLevel user
SetCompressor zlib
Name "Basinlab"
OutFile "..\dist\basinlab-${VERSION}-setup.exe"
InstallDir "$LOCALAPPDATA\Programs\Basinlab"

!define UNINSTALL "Software\Microsoft\Windows\CurrentVersion\Uninstall\Basinlab"
!define WINDOW "$INSTDIR\basinlab-window.exe"
InstallDirRegKey HKCU "${UNINSTALL}" InstallLocation

!include MUI2.nsh
!define MUI_ICON "..\build\basinlab.ico"
!define MUI_UNICON "..\build\basinlab.ico"
!define MUI_FINISHPAGE_RUN "${WINDOW}"
!insertmacro MUI_PAGE_DIRECTORY
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English

!macro AssociationsChanged
  System::Call 'shell32::SHChangeNotify(i 0x08000000, i 0, p 0, p 0)'
!macroend

Section
  ; Libraries of an older release must not mix with these.
  IfFileExists "${WINDOW}" 0 +2
    RMDir /r "$INSTDIR\_internal"
  SetOutPath "$INSTDIR"
  File /r "..\dist\basinlab\*"
  WriteUninstaller "$INSTDIR\uninstall.exe"
  CreateShortcut "$SMPROGRAMS\Basinlab.lnk" "${WINDOW}"

  WriteRegStr HKCU "Software\Classes\.basinlab" "" "Basinlab.Project"
  WriteRegStr HKCU "Software\Classes\Basinlab.Project" "" "Basinlab project"
  WriteRegStr HKCU "Software\Classes\Basinlab.Project\DefaultIcon" "" "${WINDOW},0"
  WriteRegStr HKCU "Software\Classes\Basinlab.Project\shell\open\command" "" '"${WINDOW}" "%1"'
  WriteRegStr HKCU "${UNINSTALL}" DisplayName "Basinlab"
  WriteRegStr HKCU "${UNINSTALL}" DisplayVersion "${VERSION}"
  WriteRegStr HKCU "${UNINSTALL}" DisplayIcon "${WINDOW}"
  WriteRegStr HKCU "${UNINSTALL}" InstallLocation "$INSTDIR"
  WriteRegStr HKCU "${UNINSTALL}" UninstallString '"$INSTDIR\uninstall.exe"'
  !insertmacro AssociationsChanged
SectionEnd

Section Uninstall
  ; By name: the user may have chosen a folder that holds other things.
  RMDir /r "$INSTDIR\_internal"
  RMDir /r "$INSTDIR\licences"
  Delete "$INSTDIR\basinlab.exe"
  Delete "${WINDOW}"
  Delete "$INSTDIR\VERSION"
  Delete "$INSTDIR\uninstall.exe"
  RMDir "$INSTDIR"
  Delete "$SMPROGRAMS\Basinlab.lnk"
  DeleteRegKey HKCU "Software\Classes\.basinlab"
  DeleteRegKey HKCU "Software\Classes\Basinlab.Project"
  DeleteRegKey HKCU "${UNINSTALL}"
  !insertmacro AssociationsChanged
SectionEnd
