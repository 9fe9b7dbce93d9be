#include <cotag/sdk/ranking.hpp>
#include <cotag/sdk/selector.hpp>

namespace {

using namespace cotag::sdk;

class MaxTeacherMinStudent {
 public:
  static constexpr const char* name = "max-t-min-s";
  static constexpr const char* summary =
      "keeps what the teacher is sure of and the student is not (Wang, Huang and Harper 2007)";
  static constexpr std::array options{
      number_option("teacher", "0.5", 0, 1, "the share of the cache that the teacher scores highest"),
      number_option("student", "0.5", 0, 1, "the share of the cache that the student scores lowest")};
  static constexpr Needs needs{.teacher = COTAG_EXTENSION_SCORES, .student = COTAG_EXTENSION_SCORES};

  explicit MaxTeacherMinStudent(Setup setup)
      : teacher_share_(setup.number("teacher")), student_share_(setup.number("student")) {}

  void select(Host /*host*/, const Selection& selection) const {
    const std::vector<uint32_t> candidates = selection.candidates();
    const size_t count = candidates.size();
    const auto by_teacher = highest_first(candidates, selection.teacher().score(selection.cache()).scores);
    const auto by_student = highest_first(candidates, selection.student().score(selection.cache()).scores);
    for (size_t rank = share_of(count, teacher_share_); rank < count; ++rank)
      selection.keep()[by_teacher[rank]] = 0;
    for (size_t rank = 0; rank < count - share_of(count, student_share_); ++rank)
      selection.keep()[by_student[rank]] = 0;
  }

 private:
  double teacher_share_;
  double student_share_;
};

}  // namespace

COTAG_EXPORT_SELECTOR(MaxTeacherMinStudent)
