# What `cmake --install` and `cpack` deliver. The installed tree can be moved: its parts find each other by relative
# paths, so bin/ and share/stochres/ are fixed names.
set(shared share/stochres)

# Libraries from modules are found again without LD_LIBRARY_PATH.
set_target_properties(stochres PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS stochres DESTINATION bin)
if(STOCHRES_BENCH)
  set_target_properties(stochres-bench PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
  install(TARGETS stochres-bench DESTINATION bin OPTIONAL)
endif()

install(DIRECTORY ${PROJECT_SOURCE_DIR}/inputs DESTINATION ${shared} REGEX "\\.(h5|png|checkpoint)$" EXCLUDE)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/slurm DESTINATION ${shared} USE_SOURCE_PERMISSIONS)
file(CREATE_LINK ../${shared}/slurm/submit ${CMAKE_CURRENT_BINARY_DIR}/stochres-submit SYMBOLIC)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/stochres-submit DESTINATION bin)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs DESTINATION share/doc/stochres)
install(FILES ${PROJECT_SOURCE_DIR}/LICENSE ${PROJECT_SOURCE_DIR}/README.md DESTINATION share/doc/stochres OPTIONAL)

set(CPACK_GENERATOR TGZ)
set(CPACK_STRIP_FILES ON)
set(CPACK_VERBATIM_VARIABLES ON)
set(CPACK_PACKAGE_DIRECTORY ${PROJECT_BINARY_DIR})
set(CPACK_PACKAGE_CONTACT "The stochres project")
set(CPACK_PACKAGE_DESCRIPTION "Simulations, moment equations and bifurcation diagrams of noisy excitable units, with MPI.
Licence: GPL-3.0-or-later.")
set(CPACK_RESOURCE_FILE_LICENSE ${PROJECT_SOURCE_DIR}/LICENSE)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS openmpi-bin)
# Custom models are compiled when they are first used.
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "g++, libhwy-dev")
include(CPack)
