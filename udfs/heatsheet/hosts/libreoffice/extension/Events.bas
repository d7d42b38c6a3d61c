'Hands each document event to the extension's Python. A job written in Python would be simpler, but where
'LibreOffice's Python cannot load, such a job stops every file from opening. Basic can look first.
Option Explicit

Const SYSTEM_PYTHON = "$SYSTEM_PYTHON"
Global heatsheetWarned As Boolean

Sub OnDocument(happened)
    Dim job, told(1) As New com.sun.star.beans.NamedValue
    On Error GoTo Failed
    If Not happened.Source.supportsService("com.sun.star.sheet.SpreadsheetDocument") Then Exit Sub
    If AdoptsAnotherPython() Then GoTo Failed
    job = CreateUnoService("org.heatsheet.Names")
    told(0).Name = "Model" : told(0).Value = happened.Source
    told(1).Name = "EventName" : told(1).Value = happened.EventName
    job.execute(told())
    Exit Sub
Failed:
    If IsEmpty(job) Or IsNull(job) Then Warn(happened.Source)
End Sub

'Where LibreOffice runs on the system's Python, that takes its modules from the first python3 on PATH.
Private Function AdoptsAnotherPython() As Boolean
    Dim folder, modules As String
    If SYSTEM_PYTHON = "" Then Exit Function
    For Each folder In Split(Environ("PATH"), ":")
        If Left(folder, 1) = "/" And FileExists(folder & "/python3") Then
            If folder = "/usr/bin" Or folder = "/bin" Then Exit Function
            folder = Left(folder, Len(folder) - Len("/bin"))
            modules = folder & "/lib/python" & SYSTEM_PYTHON
            If FileExists(modules & "/site-packages/heatsheet_uno.pth") Then Exit Function
            AdoptsAnotherPython = FileExists(folder & "/pyvenv.cfg") Or FileExists(modules & "/os.py")
            Exit Function
        End If
    Next folder
End Function

Private Sub Warn(document)
    On Error Resume Next
    If heatsheetWarned Then Exit Sub
    heatsheetWarned = True
    document.CurrentController.appendInfobar("heatsheet", "heatsheet", _
        "LibreOffice's Python does not load, so heatsheet's functions are off. Run: heatsheet doctor", 2, Array(), True)
End Sub
