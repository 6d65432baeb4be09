@echo off
rem Runs Kansen from a checkout, building it on first use.
rem After an update, delete kansen-app\target\quick to build it again.
setlocal
set "JAR=%~dp0kansen-app\target\quick\kansen.jar"
set "JAVA=java"
if defined JAVA_HOME set "JAVA=%JAVA_HOME%\bin\java"
if exist "%JAR%" goto run

echo Building Kansen. The first build downloads its libraries and takes a minute or two. 1>&2
pushd "%~dp0"
call mvnw.cmd --batch-mode --quiet -Dquick -pl kansen-app -am package 1>&2
set "BUILT=%ERRORLEVEL%"
popd
if "%BUILT%"=="0" goto run
echo error: the build failed. It needs a JDK, version 17 or later, and at first the network. 1>&2
exit /b 1

:run
rem Kansen writes UTF-8, so the console uses that code page until it ends.
for /f "tokens=2 delims=:." %%p in ('chcp') do set "PAGE=%%p"
chcp 65001 <nul >nul
"%JAVA%" -XX:-UsePerfData %KANSEN_OPTS% -jar "%JAR%" %*
set "STATUS=%ERRORLEVEL%"
chcp %PAGE% <nul >nul
exit /b %STATUS%
