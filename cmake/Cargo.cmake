# Builds the library and the command through cargo, always optimised, and defines pslq_eps::pslq_eps.

if(MSVC AND NOT PSLQ_EPS_RUST_TARGET MATCHES "-gnu")
  message(FATAL_ERROR "pslq-eps contains GMP, which MSVC cannot build. Build it in MSYS2's MinGW shell; "
                      "MSVC programs can load the DLL that this makes.")
endif()
find_program(PSLQ_EPS_CARGO cargo HINTS ENV CARGO_HOME "$ENV{HOME}/.cargo" PATH_SUFFIXES bin REQUIRED)
# The private GMP needs it, and would say so only after a long wait.
find_program(PSLQ_EPS_M4 m4 REQUIRED)

# Releases only add to the C interface, so this number stays.
set(soversion 0)
set(stage "${PROJECT_BINARY_DIR}/stage")
set(pslq_eps_command "pslq-eps${CMAKE_EXECUTABLE_SUFFIX}")
if(WIN32)
  set(pslq_eps_built pslq_eps.dll)
  set(pslq_eps_soname pslq_eps.dll)
  set(pslq_eps_link_name libpslq_eps.dll.a)
elseif(APPLE)
  set(pslq_eps_built libpslq_eps.dylib)
  set(pslq_eps_soname libpslq_eps.${soversion}.dylib)
  set(pslq_eps_link_name ${pslq_eps_built})
else()
  set(pslq_eps_built libpslq_eps.so)
  set(pslq_eps_soname libpslq_eps.so.${soversion})
  set(pslq_eps_link_name ${pslq_eps_built})
endif()

set(cargo_folder "${PROJECT_BINARY_DIR}/cargo")
if(DEFINED ENV{CARGO_TARGET_DIR})
  get_filename_component(cargo_folder "$ENV{CARGO_TARGET_DIR}" ABSOLUTE)
endif()
set(cargo_arguments build --release --locked --target-dir "${cargo_folder}")
set(rust_target "${PSLQ_EPS_RUST_TARGET}")
if(MINGW AND NOT rust_target)
  set(rust_target x86_64-pc-windows-gnu)
endif()
if(rust_target)
  list(APPEND cargo_arguments --target ${rust_target})
endif()
# cargo-zigbuild takes a glibc version after the triple.
string(REGEX REPLACE "\\.[0-9.]+$" "" rust_target "${rust_target}")
set(output "${cargo_folder}/${rust_target}/release")

set(cargo_environment PSLQ_EPS_SONAME=${pslq_eps_soname})
if(CMAKE_CROSSCOMPILING)
  if(NOT rust_target)
    message(FATAL_ERROR "A cross build needs the Rust triple of its target in PSLQ_EPS_RUST_TARGET.")
  endif()
  # The toolchain's compiler builds GMP and links.
  string(MAKE_C_IDENTIFIER "CARGO_TARGET_${rust_target}_LINKER" linker_variable)
  string(TOUPPER ${linker_variable} linker_variable)
  list(APPEND cargo_environment "${linker_variable}=${CMAKE_C_COMPILER}" "CC=${CMAKE_C_COMPILER}" "AR=${CMAKE_AR}")
endif()

if(WIN32)
  set(make_link_name copy_if_different "${output}/${pslq_eps_link_name}" "${stage}")
else()
  set(make_link_name create_symlink ${pslq_eps_soname} "${stage}/${pslq_eps_link_name}")
endif()
file(MAKE_DIRECTORY "${stage}")
# It runs at every build, since cargo knows best what is out of date.
add_custom_target(pslq_eps_cargo ALL
  COMMAND "${CMAKE_COMMAND}" -E env ${cargo_environment} "${PSLQ_EPS_CARGO}" ${cargo_arguments}
  COMMAND "${CMAKE_COMMAND}" -E copy_if_different "${output}/${pslq_eps_built}" "${stage}/${pslq_eps_soname}"
  COMMAND "${CMAKE_COMMAND}" -E copy_if_different "${output}/${pslq_eps_command}" "${stage}"
  COMMAND "${CMAKE_COMMAND}" -E ${make_link_name}
  BYPRODUCTS "${stage}/${pslq_eps_soname}" "${stage}/${pslq_eps_link_name}" "${stage}/${pslq_eps_command}"
  WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
  USES_TERMINAL VERBATIM)

add_library(pslq_eps::pslq_eps SHARED IMPORTED GLOBAL)
add_dependencies(pslq_eps::pslq_eps pslq_eps_cargo)
set_target_properties(pslq_eps::pslq_eps PROPERTIES
  IMPORTED_LOCATION "${stage}/${pslq_eps_soname}"
  INTERFACE_INCLUDE_DIRECTORIES "${PROJECT_SOURCE_DIR}/include;${PROJECT_SOURCE_DIR}/bindings/cpp")
if(WIN32)
  set_target_properties(pslq_eps::pslq_eps PROPERTIES IMPORTED_IMPLIB "${stage}/${pslq_eps_link_name}")
elseif(APPLE)
  set_target_properties(pslq_eps::pslq_eps PROPERTIES IMPORTED_SONAME "@rpath/${pslq_eps_soname}")
else()
  set_target_properties(pslq_eps::pslq_eps PROPERTIES IMPORTED_SONAME ${pslq_eps_soname})
endif()
