# Copies ${BUILD}/compile_commands.json without what only GCC understands, and lists each file that clang-tidy
# should check, with its object file on the next line.
file(READ ${BUILD}/compile_commands.json commands)
string(REGEX REPLACE " -Wno-restrict| -Wno-stringop-overflow| -Wno-subobject-linkage| -Winvalid-pch| -include [^ ]*cmake_pch.hxx" "" commands "${commands}")
file(WRITE ${BUILD}/lint/compile_commands.json "${commands}")

string(REGEX MATCHALL " -o [^ ]+ -c [^\n]+\",\n" jobs "${commands}")
list(FILTER jobs EXCLUDE REGEX "cmake_pch|empty.cpp|catch2_main|private_volk|/embedded/")
list(TRANSFORM jobs REPLACE " -o ([^ ]+) -c ([^\n]+)\",\n" "\\2\n${BUILD}/\\1\n")
file(WRITE ${BUILD}/lint/files.txt ${jobs})
