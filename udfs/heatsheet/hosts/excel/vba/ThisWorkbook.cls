Option Explicit

Private WithEvents host As Application
Private described As Boolean
Private waiting As New Collection

Private Sub Workbook_Open()
    Dim book As Object
    DescribeOnce
    If Not ThisWorkbook.IsAddin Then Exit Sub
    Set host = Application
    For Each book In Application.Workbooks
        HeatRepairBook book
    Next book
End Sub

'On leaving Protected View, this comes before the workbook can be changed. Its activation follows.
Private Sub host_WorkbookOpen(ByVal Wb As Workbook)
    If Not Wb.IsAddin Then waiting.Add Wb.FullName
End Sub

'Excel refuses the help while no workbook is visible, as when it is starting.
Private Sub host_WorkbookActivate(ByVal Wb As Workbook)
    Dim at As Long
    DescribeOnce
    For at = waiting.Count To 1 Step -1
        If waiting.Item(at) = Wb.FullName Then
            waiting.Remove at
            HeatRepairBook Wb
            Exit Sub
        End If
    Next at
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
