# Writes the `files` of the page into one C++ file, `output`.
set(entries "")
foreach(path IN LISTS files)
  cmake_path(GET path FILENAME name)
  file(READ ${path} bytes HEX)
  file(SIZE ${path} size)
  string(REGEX REPLACE "(..)" "\\\\x\\1" bytes "${bytes}")
  string(APPEND entries "    {\"${name}\", {\"${bytes}\", ${size}}},\n")
endforeach()
file(WRITE ${output} "#include \"page_files.hpp\"

std::span<const label::PageFile> label::page_files() {
  static constexpr PageFile all[] = {
${entries}  };
  return all;
}
")
