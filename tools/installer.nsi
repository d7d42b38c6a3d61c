; heatsheet-setup.exe: for one user, with no administrator rights and no network. /S installs silently.
Target amd64-unicode
Name "heatsheet ${VERSION}"
OutFile "${OUTPUT}"
RequestExecutionLevel user
InstallDir "$LOCALAPPDATA\Programs\heatsheet"
SetCompressor zlib

!include MUI2.nsh
!include LogicLib.nsh
!define KEY "Software\Microsoft\Windows\CurrentVersion\Uninstall\heatsheet"
!define MENU "$SMPROGRAMS\heatsheet"
!define ADDIN "$APPDATA\Microsoft\Excel\XLSTART\heatsheet.xlam"
!define HEATSHEET '"$INSTDIR\python\python.exe" -m heatsheet'
!define MUI_FINISHPAGE_TEXT "$(Finished)"

!insertmacro MUI_PAGE_WELCOME
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English
!insertmacro MUI_LANGUAGE PortugueseBR

!macro Words name english portuguese
    LangString ${name} ${LANG_ENGLISH} "${english}"
    LangString ${name} ${LANG_PORTUGUESEBR} "${portuguese}"
!macroend
!insertmacro Words Code "en" "pt"
!insertmacro Words Finished "Start Excel, and look for the heatsheet tab." "Abra o Excel e procure a guia heatsheet."
!insertmacro Words InUse "Close Excel, then run this again. Nothing was changed." "Feche o Excel e execute de novo. Nada foi alterado."
!insertmacro Words Failed "The add-in could not be installed:" "Não foi possível instalar o suplemento:"
!insertmacro Words Plant "Plant calculations" "Cálculos de planta"
!insertmacro Words Course "The course" "O curso"
!insertmacro Words Tables "Tables and self-test" "Tabelas e autoteste"
!insertmacro Words Check "Check heatsheet in Excel" "Verificar o heatsheet no Excel"
!insertmacro Words Prompt "heatsheet command prompt" "Prompt de comando do heatsheet"
!insertmacro Words Licences "Licences" "Licenças"

!macro Stop message
    MessageBox MB_ICONSTOP "${message}" /SD IDOK
    SetErrorLevel 2
    Abort
!macroend

; Windows lets nobody write to a file that Excel or Python is using.
!macro StopIfInUse path
    ${If} ${FileExists} "${path}"
        ClearErrors
        FileOpen $0 "${path}" a
        ${If} ${Errors}
            !insertmacro Stop "$(InUse)"
        ${EndIf}
        FileClose $0
    ${EndIf}
!macroend

!macro Template name title
    ; Read-only, so that Excel asks where to save, and an upgrade never replaces a user's work.
    SetFileAttributes "$INSTDIR\templates\$(Code)\${name}.xlsx" READONLY
    CreateShortcut "${MENU}\${title}.lnk" "$INSTDIR\templates\$(Code)\${name}.xlsx"
!macroend

; By name, so that a workbook which the user saved beside them stays.
!macro RemoveTemplates language
    Delete "$INSTDIR\templates\${language}\plant.xlsx"
    Delete "$INSTDIR\templates\${language}\course.xlsx"
    Delete "$INSTDIR\templates\${language}\tables.xlsx"
    RMDir "$INSTDIR\templates\${language}"
!macroend

Section
    !insertmacro StopIfInUse "${ADDIN}"
    !insertmacro StopIfInUse "$INSTDIR\python\python311.dll"
    ; The old Python is kept until the new one has worked.
    RMDir /r "$INSTDIR\python.old"
    Rename "$INSTDIR\python" "$INSTDIR\python.old"
    !insertmacro RemoveTemplates en
    !insertmacro RemoveTemplates pt
    SetOutPath "$INSTDIR"
    File /r "${PAYLOAD}/*"
    nsExec::ExecToStack '${HEATSHEET} install excel --lang $(Code)'
    Pop $0
    Pop $1
    ${If} $0 != 0
        RMDir /r "$INSTDIR\python"
        Rename "$INSTDIR\python.old" "$INSTDIR\python"
        !insertmacro Stop "$(Failed)$\n$1"
    ${EndIf}
    RMDir /r "$INSTDIR\python.old"

    WriteUninstaller "$INSTDIR\uninstall.exe"
    WriteRegStr HKCU "${KEY}" DisplayName "heatsheet"
    WriteRegStr HKCU "${KEY}" DisplayVersion "${VERSION}"
    WriteRegStr HKCU "${KEY}" InstallLocation "$INSTDIR"
    WriteRegStr HKCU "${KEY}" UninstallString '"$INSTDIR\uninstall.exe"'
    WriteRegStr HKCU "${KEY}" QuietUninstallString '"$INSTDIR\uninstall.exe" /S'
    WriteRegDWORD HKCU "${KEY}" NoModify 1
    WriteRegDWORD HKCU "${KEY}" NoRepair 1

    Delete "${MENU}\*.lnk"
    CreateDirectory "${MENU}"
    !insertmacro Template plant "$(Plant)"
    !insertmacro Template course "$(Course)"
    !insertmacro Template tables "$(Tables)"
    CreateShortcut "${MENU}\$(Check).lnk" "$SYSDIR\cmd.exe" '/k ""$INSTDIR\heatsheet.cmd" doctor --excel"'
    CreateShortcut "${MENU}\$(Prompt).lnk" "$SYSDIR\cmd.exe" '/k set "PATH=$INSTDIR;%PATH%" && cd /d "%USERPROFILE%"'
    CreateShortcut "${MENU}\$(Licences).lnk" "$INSTDIR\LICENCES.txt"
SectionEnd

Section Uninstall
    !insertmacro StopIfInUse "${ADDIN}"
    !insertmacro StopIfInUse "$INSTDIR\python\python311.dll"
    nsExec::Exec '${HEATSHEET} uninstall excel'
    Pop $0
    RMDir /r "$INSTDIR\python"
    !insertmacro RemoveTemplates en
    !insertmacro RemoveTemplates pt
    RMDir "$INSTDIR\templates"
    Delete "$INSTDIR\heatsheet.cmd"
    Delete "$INSTDIR\LICENCES.txt"
    Delete "$INSTDIR\uninstall.exe"
    SetOutPath "$TEMP"
    RMDir "$INSTDIR"
    Delete "${MENU}\*.lnk"
    RMDir "${MENU}"
    DeleteRegKey HKCU "${KEY}"
SectionEnd
