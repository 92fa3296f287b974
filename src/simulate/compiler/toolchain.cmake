# Writes OUTPUT, which defines toolchain(): the headers that a custom model includes, and how to compile it.
cmake_minimum_required(VERSION 3.22)

set(waiting simulate/kernels/apart.hpp simulate/kernels/advance.hpp)
while(waiting)
  list(POP_FRONT waiting path)
  if(NOT path IN_LIST embedded)
    list(APPEND embedded ${path})
    file(READ ${SOURCE}/${path} text)
    string(APPEND headers "{\"${path}\", R\"header(${text})header\"},\n")
    string(REPLACE " " "\\ " escaped ${SOURCE}/${path})
    string(APPEND dependencies " ${escaped}")
    string(REGEX MATCHALL "#include \"[^\"]+" included "${text}")
    list(TRANSFORM included REPLACE "#include \"" "")
    list(APPEND waiting ${included})
  endif()
endwhile()

list(TRANSFORM FOLDERS REPLACE ".+" "\"\\0\"")
list(TRANSFORM TARGETS REPLACE "^([^ ]+) (.*)$" "{\"\\1\", \"\\2\"}")
list(JOIN FOLDERS ", " folders)
list(JOIN TARGETS ",\n" targets)
file(WRITE ${OUTPUT} "#include \"simulate/compiler/toolchain.hpp\"

const stochres::Toolchain& stochres::toolchain() {
  static const Toolchain known{\"${COMPILER}\", \"${VERSIONS}\", {${folders}}, {${targets}}, {${headers}}};
  return known;
}
")
string(REPLACE " " "\\ " escaped ${OUTPUT})
file(WRITE ${OUTPUT}.d "${escaped}:${dependencies}\n")
