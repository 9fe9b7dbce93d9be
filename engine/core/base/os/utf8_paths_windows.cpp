// Before 12.3, GCC's std::filesystem::path gives UTF-8, but reads a std::string by the C locale, which cannot
// be UTF-8 here. engine/CMakeLists.txt has the linker send that one conversion to this function.
#include <windows.h>

#include <cwchar>
#include <locale>
#include <type_traits>

#if defined(__GLIBCXX__) && _GLIBCXX_RELEASE < 13
static_assert(std::is_same_v<std::mbstate_t, int>, "the name below is that of another function");

// std::codecvt<wchar_t, char, int>::do_in. A path is converted in one call, with room for all of it.
extern "C" std::codecvt_base::result __wrap__ZNKSt7codecvtIwciE5do_inERiPKcS3_RS3_PwS5_RS5_(
    const void*, int&, const char* from, const char* from_end, const char*& from_next, wchar_t* to,
    wchar_t* to_end, wchar_t*& to_next) {
  const int count = MultiByteToWideChar(CP_UTF8, 0, from, static_cast<int>(from_end - from), to,
                                        static_cast<int>(to_end - to));
  from_next = from_end;
  to_next = to + count;
  return count > 0 || from == from_end ? std::codecvt_base::ok : std::codecvt_base::error;
}
#endif
