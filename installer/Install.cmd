@echo off
rem Installs or upgrades ISIM for this user, on Windows. This only finds uv and Python: steps.py does the rest.
setlocal DisableDelayedExpansion
set "here=%~dp0"
set "isim_home=%LOCALAPPDATA%\isim-py"
set "uv_version=0.13.15"
set "uv_folder=%isim_home%\uv-%uv_version%"
set "UV_PYTHON_INSTALL_DIR=%isim_home%\python"
set "UV_NO_CACHE=1"
set "UV_SYSTEM_CERTS=1"

if not exist "%here%steps.py" goto in_zip
if not exist "%uv_folder%" mkdir "%uv_folder%"
if exist "%here%offline" goto offline
"%uv_folder%\uv.exe" --version 2>nul && goto install
rem Windows' tar cannot be given a path with letters that the system's code page lacks.
pushd "%uv_folder%" || goto failed
"%SystemRoot%\System32\curl.exe" -fL -o uv.zip "https://github.com/astral-sh/uv/releases/download/%uv_version%/uv-x86_64-pc-windows-msvc.zip"
if errorlevel 1 goto failed
"%SystemRoot%\System32\tar.exe" -xf uv.zip
if errorlevel 1 goto failed
del uv.zip
popd
goto install

:offline
set "UV_OFFLINE=1"
set "UV_PYTHON_CACHE_DIR=%here%offline\python"
copy /y "%here%offline\x86_64\uv.exe" "%uv_folder%\uv.exe" >nul
if errorlevel 1 goto failed

:install
rem Windows on ARM also takes this Python, since the solver is not built for ARM.
set "python=cpython-3.12-windows-x86_64-none"
"%uv_folder%\uv.exe" python install --no-bin --no-registry %python%
if not "%errorlevel%"=="0" goto failed
"%uv_folder%\uv.exe" run --no-project --isolated --managed-python --python %python% python -I "%here%steps.py" install "%isim_home%"
if not "%errorlevel%"=="0" goto failed
pause
exit /b 0

:in_zip
echo Unpack the whole zip file first: right-click it, and choose Extract All.
:failed
echo Not everything worked. The lines above say why.
pause
exit /b 1
