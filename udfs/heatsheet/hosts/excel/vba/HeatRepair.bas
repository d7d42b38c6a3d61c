Attribute VB_Name = "HeatRepair"
'Makes a workbook from another PC, or from a program, use this copy of the add-in.
Option Explicit
Option Private Module

Public Sub HeatRepointLinks(ByVal book As Object)
    Dim links As Variant, link As Variant
    On Error Resume Next
    links = book.LinkSources(1)
    If Not IsArray(links) Then Exit Sub
    For Each link In links
        If HeatIsOtherCopy(link, ThisWorkbook.FullName) Then book.ChangeLink link, ThisWorkbook.FullName, 1
    Next link
End Sub

Public Function HeatIsOtherCopy(ByVal link As String, ByVal own As String) As Boolean
    If LCase$$(link) = LCase$$(own) Then Exit Function
    HeatIsOtherCopy = (FileNameOf(link) = "heatsheet.xlam" Or FileNameOf(link) = FileNameOf(own))
End Function

'Enters again each formula that shows #NAME? and calls one of our functions. True if it saw any error.
Public Function HeatRebind(ByVal sheet As Object) As Boolean
    Dim failing As Object, cell As Object
    On Error Resume Next
    Set failing = sheet.Cells.SpecialCells(-4123, 16)
    If failing Is Nothing Then Exit Function
    HeatRebind = True
    For Each cell In failing.Cells
        RebindCell cell
    Next cell
End Function

Private Sub RebindCell(ByVal cell As Object)
    Dim shown As Variant, mended As String
    shown = cell.Value2
    If Not IsError(shown) Then Exit Sub
    If CLng(shown) <> 2029 Then Exit Sub
    mended = HeatRebound(cell.Formula)
    If mended = "" Then Exit Sub
    If cell.HasArray Then
        cell.CurrentArray.FormulaArray = mended
    ElseIf HasFormula2(cell) Then
        cell.Formula2 = HeatRebound(cell.Formula2)
    Else
        cell.Formula = mended
    End If
End Sub

Private Function HasFormula2(ByVal cell As Object) As Boolean
    On Error Resume Next
    HasFormula2 = (cell.Formula2 <> "")
End Function

'The formula with our functions under their plain names, or "" if it calls none of them.
Public Function HeatRebound(ByVal formulaText As String) As String
    Dim at As Long, letter As String, quote As String, word As String, plain As String
    Dim rebuilt As String, found As Boolean
    For at = 1 To Len(formulaText)
        letter = Mid$$(formulaText, at, 1)
        If quote = "" And letter Like "[A-Za-z0-9_.]" Then
            word = word & letter
        Else
            plain = Replace(UCase$$(word), "_XLUDF.", "")
            If letter = "(" And Right$$(rebuilt, 1) <> "!" And HeatIsFunction(plain) Then
                word = plain
                found = True
            End If
            If letter = quote Then
                quote = ""
            ElseIf quote = "" And (letter = """" Or letter = "'") Then
                quote = letter
            End If
            rebuilt = rebuilt & word & letter
            word = ""
        End If
    Next at
    If found Then HeatRebound = rebuilt & word
End Function

Private Function FileNameOf(ByVal fullPath As String) As String
    FileNameOf = LCase$$(Mid$$(fullPath, InStrRev(Replace(fullPath, "/", "\"), "\") + 1))
End Function
