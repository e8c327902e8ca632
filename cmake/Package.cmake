# The installed tree, which holds no absolute path of its own, and CPack's .deb and tarball.

include(CMakePackageConfigHelpers)

set(package_dir "${CMAKE_INSTALL_LIBDIR}/cmake/lamc")
set_target_properties(lamc-runtime PROPERTIES EXPORT_NAME runtime)
set_target_properties(lamc-runtime-small PROPERTIES EXPORT_NAME runtime-small)
install(TARGETS lamc lamc-runtime lamc-runtime-small EXPORT lamc-targets
        RUNTIME DESTINATION "${CMAKE_INSTALL_BINDIR}"
        ARCHIVE DESTINATION "${CMAKE_INSTALL_LIBDIR}/lamc")
if(LAMC_LLVM)
    install(TARGETS lamc-llvm LIBRARY DESTINATION "${CMAKE_INSTALL_LIBDIR}/lamc")
endif()
install(FILES ${lam_libraries} DESTINATION "${CMAKE_INSTALL_DATADIR}/lamc")

install(FILES docs/lamc.1 DESTINATION "${CMAKE_INSTALL_MANDIR}/man1")
install(FILES cmake/lamc.bash
        DESTINATION "${CMAKE_INSTALL_DATADIR}/bash-completion/completions" RENAME lamc)
install(FILES README.md DESTINATION "${CMAKE_INSTALL_DOCDIR}")
install(DIRECTORY docs examples DESTINATION "${CMAKE_INSTALL_DOCDIR}" USE_SOURCE_PERMISSIONS
        PATTERN lamc.1 EXCLUDE)

write_basic_package_version_file(lamc-config-version.cmake COMPATIBILITY SameMajorVersion)
install(EXPORT lamc-targets NAMESPACE lamc:: DESTINATION "${package_dir}")
install(FILES cmake/lamc-config.cmake "${PROJECT_BINARY_DIR}/lamc-config-version.cmake"
        DESTINATION "${package_dir}")

set(CPACK_GENERATOR DEB TGZ)
set(CPACK_VERBATIM_VARIABLES ON)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The lamc project")
string(CONCAT CPACK_PACKAGE_DESCRIPTION
    "lamc turns a term of the untyped lambda calculus into a native program that\n"
    "normalizes it as the Strong MAM does, and counts that machine's transitions.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION devel)
# dpkg-shlibdeps adds the shared libraries. The C compiler and libc's headers are used at run time.
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "clang, libc6-dev")
set(CPACK_PRE_BUILD_SCRIPTS "${CMAKE_CURRENT_LIST_DIR}/PrepareDeb.cmake")
set(CPACK_LAMC_MAN_PAGE "${CMAKE_INSTALL_MANDIR}/man1/lamc.1")

# The patterns are matched against whole paths, so each starts with the checkout's.
set(CPACK_SOURCE_GENERATOR TGZ)
string(REGEX REPLACE "[][^$.*+?|()\\]" "\\\\\\0" source "${PROJECT_SOURCE_DIR}")
string(REGEX REPLACE "[][^$.*+?|()\\]" "\\\\\\0" binary "${PROJECT_BINARY_DIR}")
set(CPACK_SOURCE_IGNORE_FILES "^${source}/\\.git(/|$)" "^${source}/build[^/]*(/|$)"
    "^${source}/(.*/)?(__pycache__|\\.mypy_cache|_CPack_Packages)(/|$)")
if(NOT "${PROJECT_SOURCE_DIR}/" MATCHES "^${binary}/")
    list(APPEND CPACK_SOURCE_IGNORE_FILES "^${binary}(/|$)")
endif()
include(CPack)
