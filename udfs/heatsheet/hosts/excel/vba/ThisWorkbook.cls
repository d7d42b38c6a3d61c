Option Explicit

Private WithEvents host As Application
Private described As Boolean
Private searched As String

Private Sub Workbook_Open()
    Dim book As Object
    DescribeOnce
    If Not ThisWorkbook.IsAddin Then Exit Sub
    Set host = Application
    For Each book In Application.Workbooks
        Repair book
    Next book
End Sub

Private Sub host_WorkbookOpen(ByVal Wb As Workbook)
    searched = ""
    If Not Wb.IsAddin Then Repair Wb
End Sub

'Excel refuses the help while no workbook is visible, as when it is starting.
Private Sub host_WorkbookActivate(ByVal Wb As Workbook)
    DescribeOnce
End Sub

'Saved results hide #NAME? until the first calculation. A sheet with errors is searched only once.
Private Sub host_SheetCalculate(ByVal Sh As Object)
    Dim key As String, before As String
    key = "[" & Sh.Parent.Name & "]" & Sh.Name & "/"
    If InStr(searched, key) > 0 Then Exit Sub
    before = searched
    searched = searched & key
    If Not HeatRebind(Sh) Then searched = before
End Sub

Private Sub Repair(ByVal book As Object)
    Dim sheet As Object
    HeatRepointLinks book
    For Each sheet In book.Worksheets
        host_SheetCalculate sheet
    Next sheet
End Sub

Private Sub DescribeOnce()
    Dim wasSaved As Boolean
    If described Then Exit Sub
    wasSaved = ThisWorkbook.Saved
    On Error Resume Next
    HeatDescribeAll
    described = (Err.Number = 0)
    ThisWorkbook.Saved = wasSaved
End Sub
