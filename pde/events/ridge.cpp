#include "pde/events/ridge.hpp"

#include <cstdint>
#include <utility>

namespace wicker::pde {
namespace {

/// The sheets, with signs that make U the largest.
class Leaders {
 public:
  explicit Leaders(Stage& stage) : stage_(stage), leaders_(stage.grid.layout.doubles()) {
    const Sheets& sheets = stage.problem.sheets;
    for (int sheet = 0; sheet < sheets.count; ++sheet)
      sheets_.push_back(
          stage.read({.sheet = sheet, .slope = sheets.fold == Sheets::Fold::largest ? 1.0 : -1.0}));
    stage.for_doubles([&](Doubles span) {
      for (int sheet = 1; sheet < sheets.count; ++sheet) {
        for (std::ptrdiff_t at = span.first; at < span.last; ++at)
          leaders_[at] = sheets_[sheet][at] > sheets_[leaders_[at]][at] ? sheet : leaders_[at];
      }
    });
  }
  Leaders(const Leaders&) = delete;
  Leaders& operator=(const Leaders&) = delete;
  ~Leaders() {
    for (Field& sheet : sheets_) stage_.give_back(std::move(sheet));
  }

  /// Takes the tie across a ridge between `at` and `beyond`, if there is one and it is the closer.
  void consider(Tie& tie, std::ptrdiff_t beyond, std::ptrdiff_t behind) const {
    const int own = leaders_[tie.at];
    const int rival = leaders_[beyond];
    if (own == rival || leaders_[behind] != own) return;
    const double near = sheets_[own][tie.at] - sheets_[rival][tie.at];
    const double far = sheets_[own][behind] - sheets_[rival][behind];
    if (near < tie.ratio * far) tie = {tie.at, behind, near / far};
  }

 private:
  Stage& stage_;
  Fields sheets_;
  std::vector<std::uint16_t> leaders_;
};

}  // namespace

// On equal cells a ratio is at most 1/2. Those on an axis that the ridge nearly follows are not to be
// trusted.
std::vector<Tie> find_ties(Stage& stage, const Field& obstacle) {
  constexpr double largest_ratio = 0.7;
  const multigrid::Layout& layout = stage.grid.layout;
  const Leaders leaders(stage);
  std::vector<Tie> ties;
  multigrid::for_each_unknown(layout, [&](const multigrid::MultiIndex& index, std::ptrdiff_t at) {
    if (obstacle[at] <= 0) return;
    Tie tie{at, at, largest_ratio};
    for (int k = 0; k < layout.axes; ++k) {
      if (index[k] == 0 || index[k] + 1 == layout.sizes[k]) continue;
      const std::ptrdiff_t below =
          k > 0 ? at - layout.strides[k] : at - layout.slot(index[0]) + layout.slot(index[0] - 1);
      const std::ptrdiff_t above = k > 0 ? at + layout.strides[k] : below + 1;
      leaders.consider(tie, above, below);
      leaders.consider(tie, below, above);
    }
    if (tie.behind != at) ties.push_back(tie);
  });
  return ties;
}

}  // namespace wicker::pde
