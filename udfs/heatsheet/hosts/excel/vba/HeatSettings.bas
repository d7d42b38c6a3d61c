Attribute VB_Name = "HeatSettings"
'Finds Python: the one that installed this file, else the one in the user's settings, else one on PATH.
Option Explicit
Option Private Module

Public Const HEATSHEET_VERSION As String = "${HEATSHEET_VERSION}"

Public Function HeatInterpreter(ByVal dllName As String) As String
    Dim found As String
    found = ${INTERPRETER}
    If found = "" Then found = FromUserSettings()
    If found = "" Then found = FromPath(dllName)
    HeatInterpreter = found
End Function

'-E and -P keep the environment and the working folder off the module path.
Public Function HeatCommand(ByVal python As String) As String
    HeatCommand = """" & python & """ -B -E -P -m heatsheet.hosts.excel.server $$(CLSID)"
End Function

'A virtual environment keeps the DLL one folder above python.exe.
Public Function HeatDllBeside(ByVal python As String, ByVal dllName As String) As String
    If Not IsFile(python) Then Exit Function
    If IsFile(FolderOf(python) & "\" & dllName) Then
        HeatDllBeside = FolderOf(python) & "\" & dllName
    ElseIf IsFile(FolderOf(FolderOf(python)) & "\" & dllName) Then
        HeatDllBeside = FolderOf(FolderOf(python)) & "\" & dllName
    End If
End Function

Private Function FromUserSettings() As String
    Dim settings As String, entry As String, channel As Integer, parts As Variant
    settings = Environ$$("USERPROFILE") & "\.heatsheet\heatsheet.conf"
    If Not IsFile(settings) Then Exit Function
    channel = FreeFile
    Open settings For Input As #channel
    Do While Not EOF(channel)
        Line Input #channel, entry
        parts = Split(entry, """")
        If UBound(parts) >= 3 Then
            If parts(1) = "INTERPRETER_WIN" Then FromUserSettings = parts(3)
        End If
    Loop
    Close #channel
End Function

Private Function FromPath(ByVal dllName As String) As String
    Dim folder As Variant, python As String
    For Each folder In Split(Replace(Environ$$("PATH"), """", ""), ";")
        'A relative entry would depend on the folder of the open workbook.
        If Mid$$(folder, 2, 2) = ":\" Then
            python = Replace(folder & "\pythonw.exe", "\\", "\")
            If HeatDllBeside(python, dllName) <> "" Then
                FromPath = python
                Exit Function
            End If
        End If
    Next folder
End Function

Private Function FolderOf(ByVal fullPath As String) As String
    If InStrRev(fullPath, "\") > 0 Then FolderOf = Left$$(fullPath, InStrRev(fullPath, "\") - 1)
End Function

Private Function IsFile(ByVal fullPath As String) As Boolean
    On Error Resume Next
    IsFile = (GetAttr(fullPath) And vbDirectory) = 0
End Function
