# The kernels of one instruction set. They are always optimised: only inlining keeps their instructions out of
# functions that the linker shares with the rest of the program.
function(stochres_kernels name)
  string(TOLOWER ${name} lower)
  add_library(stochres_kernels_${lower} OBJECT target.cpp)
  set_target_properties(stochres_kernels_${lower} PROPERTIES UNITY_BUILD OFF)
  target_link_libraries(stochres_kernels_${lower} PRIVATE stochres_model hwy::hwy)
  target_compile_definitions(stochres_kernels_${lower} PRIVATE STOCHRES_KERNELS=${lower}_kernels STOCHRES_TARGET="${name}")
  set(flags -O3 ${ARGN})
  # Under the sanitizers, kernels check only their heap accesses: guards on each temporary take too long to compile.
  target_compile_options(stochres_kernels_${lower} PRIVATE ${flags}
    "$<$<CONFIG:Sanitize>:-g0;-fno-sanitize=undefined;-fno-sanitize-address-use-after-scope;--param=asan-stack=0>")
  string(JOIN " " target ${name} ${STOCHRES_ARITHMETIC} ${flags})
  set(targets ${targets} ${target} PARENT_SCOPE)
  target_sources(stochres_simulate PRIVATE $<TARGET_OBJECTS:stochres_kernels_${lower}>)
endfunction()

if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  # Each starts from the plain architecture, whatever -march a site's modules add.
  set(sse4 -DHWY_COMPILE_ONLY_STATIC -march=x86-64 -msse4.2 -mpclmul -maes)
  set(avx2 ${sse4} -mavx2 -mfma -mbmi -mbmi2 -mf16c)
  stochres_kernels(AVX512 ${avx2} -mavx512f -mavx512vl -mavx512dq -mavx512bw -mavx512cd)
  stochres_kernels(AVX2 ${avx2})
  stochres_kernels(SSE4 ${sse4})
elseif(CMAKE_SYSTEM_PROCESSOR MATCHES "aarch64|arm64")
  # Every such CPU has NEON. A site's -mcpu may add SVE, whose vectors have no fixed length.
  # Highway 1.0 asks for the cryptographic extension, of which the kernels use nothing.
  stochres_kernels(NEON -DHWY_COMPILE_ONLY_STATIC -march=armv8-a+crypto)
endif()
stochres_kernels(PORTABLE -DHWY_COMPILE_ONLY_SCALAR)

# Custom models are compiled at run time, with the same flags and with headers that the program carries.
set(toolchain ${CMAKE_CURRENT_BINARY_DIR}/toolchain.cpp)
set(script ${PROJECT_SOURCE_DIR}/src/simulate/compiler/toolchain.cmake)
get_target_property(highway_folders hwy::hwy INTERFACE_INCLUDE_DIRECTORIES)
add_custom_command(OUTPUT ${toolchain} DEPENDS ${script} DEPFILE ${toolchain}.d VERBATIM
  COMMAND ${CMAKE_COMMAND} -DSOURCE=${PROJECT_SOURCE_DIR}/src -DOUTPUT=${toolchain} -DCOMPILER=${CMAKE_CXX_COMPILER}
          "-DVERSIONS=${PROJECT_VERSION} ${hwy_VERSION} ${CMAKE_SYSTEM_PROCESSOR}"
          "-DFOLDERS=${highway_folders}" "-DTARGETS=${targets}" -P ${script})
add_library(stochres_toolchain OBJECT ${toolchain})
target_include_directories(stochres_toolchain PRIVATE ${PROJECT_SOURCE_DIR}/src)
target_sources(stochres_simulate PRIVATE $<TARGET_OBJECTS:stochres_toolchain>)
