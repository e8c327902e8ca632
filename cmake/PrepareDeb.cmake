# CPack runs this on the staged files of each package, and it has work only for the .deb.
if(NOT CPACK_GENERATOR STREQUAL "DEB")
    return()
endif()

# Without dpkg-shlibdeps, CPack would make a package that lacks its dependencies.
foreach(tool IN ITEMS dpkg-shlibdeps file gzip)
    find_program(path_of_${tool} ${tool})
    if(NOT path_of_${tool})
        message(FATAL_ERROR "The .deb needs ${tool}, which `scripts/install-packages package` "
                            "installs. `cpack -G TGZ` makes only the tarball.")
    endif()
endforeach()

execute_process(COMMAND "${path_of_gzip}" -9nf "${CPACK_LAMC_MAN_PAGE}" RESULT_VARIABLE status
                WORKING_DIRECTORY "${CPACK_TEMPORARY_DIRECTORY}${CPACK_PACKAGING_INSTALL_PREFIX}")
if(NOT status EQUAL 0)
    message(FATAL_ERROR "The man page could not be compressed: ${status}")
endif()
