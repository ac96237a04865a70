Attribute VB_Name = "IsimText"
' Keeps text from being read as a command on its way to Python.
Option Explicit
Option Private Module

' Four hexadecimal digits for each UTF-16 unit.
Function IsimHex(ByVal plain As String) As String
    Dim n As Long
    For n = 1 To Len(plain)
        IsimHex = IsimHex & Right$("000" & Hex$(AscW(Mid$(plain, n, 1))), 4)
    Next n
End Function

Function IsimShellWord(ByVal plain As String) As String
    IsimShellWord = "'" & Replace(plain, "'", "'\''") & "'"
End Function
