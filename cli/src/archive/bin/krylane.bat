@echo off
rem Runs Krylane from an unpacked archive, on the JDK 25 in KRYLANE_JDK, in JAVA_HOME or on the path.
setlocal
set "KRYLANE_JAVA=java"
if defined JAVA_HOME set "KRYLANE_JAVA=%JAVA_HOME%\bin\java"
if defined KRYLANE_JDK set "KRYLANE_JAVA=%KRYLANE_JDK%\bin\java"
"%KRYLANE_JAVA%" -version 2>&1 | findstr /r /c:"version .2[5-9]" /c:"version .[3-9][0-9]" >nul
if errorlevel 1 (
    echo Krylane needs JDK 25 or later and found none: install one, or point JAVA_HOME at it. 1>&2
    exit /b 2
)
"%KRYLANE_JAVA%" "@%~dp0..\config\jvm.options" %JAVA_OPTS% -jar "%~dp0..\krylane.jar" %*
exit /b %errorlevel%
