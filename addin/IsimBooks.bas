Attribute VB_Name = "IsimBooks"
' What Python asks of Excel, one call each. isim_py/workbook/live/excel.py is the other side.
Option Explicit

Private clicked As String

' On a Mac the user can move on before Python has started.
Function IsimNoteTheClick() As String
    Dim sheetName As String, rowNumber As Long, columnNumber As Long
    On Error Resume Next ' A chart may be in view.
    sheetName = ActiveSheet.Name
    rowNumber = ActiveCell.Row
    columnNumber = ActiveCell.Column
    clicked = ActiveWorkbook.Name & Chr(31) & sheetName & Chr(31) & rowNumber & Chr(31) & columnNumber
End Function

' The place of the click, then each open workbook: its name, its path or address, and whether it may be closed.
Function IsimList() As String
    Dim book As Object
    If IsimIsFromACell() Then Exit Function
    If clicked = "" Then IsimNoteTheClick
    IsimList = clicked
    For Each book In Workbooks
        IsimList = IsimList & Chr(30) & book.Name & Chr(31) & book.FullName & Chr(31) & IIf(IsShared(book), 0, 1)
    Next book
End Function

' With the unsaved edits. Returns "ok", or what went wrong.
Function IsimCopy(ByVal bookName As String, ByVal path As String) As String
    If IsimIsFromACell() Then Exit Function
    On Error GoTo Failed
    If Application.Calculation = xlCalculationManual Then Application.Calculate
    Workbooks(bookName).SaveCopyAs path
    IsimCopy = "ok"
    Exit Function
Failed:
    IsimCopy = Err.Description
End Function

' Closes a workbook only once it is saved. Returns "ok", or what went wrong.
Function IsimSaveAndClose(ByVal bookName As String) As String
    If IsimIsFromACell() Then Exit Function
    On Error GoTo Failed
    IsimSaveAndClose = "saving was cancelled"
    Workbooks(bookName).Save
    If Not Workbooks(bookName).Saved Then Exit Function
    Workbooks(bookName).Close True
    IsimSaveAndClose = "ok"
    Exit Function
Failed:
    IsimSaveAndClose = Err.Description
End Function

' Any workbook's formulas can call the functions of an add-in, even where its own macros are blocked.
Function IsimIsFromACell() As Boolean
    Dim host As Object
    On Error Resume Next
    Set host = Application
    IsimIsFromACell = (TypeName(host.Caller) = "Range")
End Function

' Whether its file is not this user's alone to replace.
Private Function IsShared(book As Object) As Boolean
    On Error Resume Next ' An older Excel lacks some of these.
    IsShared = book.ReadOnly
    IsShared = IsShared Or book.MultiUserEditing
    IsShared = IsShared Or book.AutoSaveOn
End Function
