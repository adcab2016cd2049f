# Read by CMake when the scripts build HiGHS. Neither setting changes what it computes.

# Most of its compile time goes on reading the same headers, so several files are compiled as one.
set(CMAKE_UNITY_BUILD ON)
set(CMAKE_UNITY_BUILD_BATCH_SIZE 24)

# Cargo builds it once for each profile, with the same flags. The cache lets the later builds take the first one's work.
find_program(CCACHE ccache)
if(CCACHE)
    set(launcher ${CMAKE_COMMAND} -E env
        "CCACHE_DIR=$ENV{SLOTWISE_HIGHS_CACHE}" "CCACHE_BASEDIR=$ENV{OUT_DIR}" CCACHE_NOHASHDIR=1 ${CCACHE})
    set(CMAKE_C_COMPILER_LAUNCHER ${launcher})
    set(CMAKE_CXX_COMPILER_LAUNCHER ${launcher})
endif()
