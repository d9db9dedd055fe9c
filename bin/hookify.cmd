@node "%~dp0hookify" %*
