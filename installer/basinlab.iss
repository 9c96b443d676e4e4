; Inno Setup 6. Installs for one user, without administrator rights. installer/build.py passes the version.

[Setup]
AppId=Basinlab
AppName=Basinlab
AppVersion={#Version}
PrivilegesRequired=lowest
DefaultDirName={autopf}\Basinlab
DisableProgramGroupPage=yes
ArchitecturesAllowed=x64compatible
ArchitecturesInstallIn64BitMode=x64compatible
ChangesAssociations=yes
SetupIconFile=..\build\basinlab.ico
UninstallDisplayIcon={app}\basinlab-window.exe
OutputDir=..\dist
OutputBaseFilename=basinlab-{#Version}-setup
WizardStyle=modern
SolidCompression=yes

[InstallDelete]
; Libraries of an older release must not mix with these.
Type: filesandordirs; Name: "{app}\_internal"

[Files]
Source: "..\dist\basinlab\*"; DestDir: "{app}"; Flags: recursesubdirs ignoreversion

[Icons]
Name: "{autoprograms}\Basinlab"; Filename: "{app}\basinlab-window.exe"

[Registry]
Root: HKA; Subkey: "Software\Classes\.basinlab"; ValueType: string; ValueData: "Basinlab.Project"; Flags: uninsdeletevalue uninsdeletekeyifempty
Root: HKA; Subkey: "Software\Classes\Basinlab.Project"; ValueType: string; ValueData: "Basinlab project"; Flags: uninsdeletekey
Root: HKA; Subkey: "Software\Classes\Basinlab.Project\DefaultIcon"; ValueType: string; ValueData: "{app}\basinlab-window.exe,0"
Root: HKA; Subkey: "Software\Classes\Basinlab.Project\shell\open\command"; ValueType: string; ValueData: """{app}\basinlab-window.exe"" ""%1"""

[Run]
Filename: "{app}\basinlab-window.exe"; Description: "Start Basinlab"; Flags: nowait postinstall skipifsilent
