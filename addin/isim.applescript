-- Excel for Mac can start a program only through a script in its own scripts folder.
on StartPython(shellCommand)
	do shell script shellCommand
	return ""
end StartPython
