# Copies ${BUILD}/compile_commands.json without the second builds of the same tests, which clang-tidy would check again.
file(READ ${BUILD}/compile_commands.json commands)
string(REGEX REPLACE "{[^{}]*(native-tests|sanitized-tests|compiled-sanitized)\\.dir[^{}]*},?" "" commands "${commands}")
string(REGEX REPLACE ",[ \n]*]" "]" commands "${commands}")
string(REPLACE " -Wno-restrict" "" commands "${commands}")
file(WRITE ${BUILD}/lint/compile_commands.json "${commands}")
