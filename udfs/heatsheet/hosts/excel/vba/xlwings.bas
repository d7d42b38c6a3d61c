Attribute VB_Name = "xlwings"
'Starts the xlwings COM server. This stands in for the module of this name that xlwings ships, which
'lets the active workbook choose the interpreter and the module path. Nothing here reads a workbook.
'
${LICENCE}
Option Explicit
Option Private Module

#If Win64 Then
    Private Const DLL_NAME As String = "xlwings64-${XLWINGS_VERSION}.dll"
    Private Declare PtrSafe Function XLPyDLLActivateAuto Lib "xlwings64-${XLWINGS_VERSION}.dll" (ByRef Result As Variant, ByVal Config As String, ByVal mode As Long) As Long
#Else
    Private Const DLL_NAME As String = "xlwings32-${XLWINGS_VERSION}.dll"
    Private Declare PtrSafe Function XLPyDLLActivateAuto Lib "xlwings32-${XLWINGS_VERSION}.dll" (ByRef Result As Variant, ByVal Config As String, ByVal mode As Long) As Long
#End If
Private Declare PtrSafe Function LoadLibraryW Lib "kernel32" (ByVal FileName As LongPtr) As LongPtr

Private restarts As Long

Public Function XLPy() As Variant
    Dim python As String, dll As String, started As Variant
    python = HeatInterpreter(DLL_NAME)
    If python = "" Then Err.Raise 1000, , "No Python with heatsheet and " & DLL_NAME & " was found."
    dll = HeatDllBeside(python, DLL_NAME)
    If dll = "" Then Err.Raise 1000, , DLL_NAME & " is not beside " & python & ", or that Python is gone."
    If LoadLibraryW(StrPtr(dll)) = 0 Then Err.Raise 1000, , "Windows could not load " & dll & "."
    If XLPyDLLActivateAuto(started, HeatCommand(python) & Space$$(restarts), 1) <> 0 Then
        'COM may still list a server that has died. The DLL gives each distinct command line its own class.
        restarts = restarts + 1
        If XLPyDLLActivateAuto(started, HeatCommand(python) & Space$$(restarts), 1) <> 0 Then Err.Raise 1000, , CStr(started)
    End If
    Set XLPy = started
End Function
