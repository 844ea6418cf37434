#include "pricing/contract/pruning.hpp"

#include <algorithm>
#include <functional>

#include "pricing/contract/splits.hpp"

namespace wicker::pricing {
namespace {

/// Per field: whether it may carry weight.
using Reached = std::vector<bool>;

void reach(const pde::Affine& value, Reached& reached) {
  for (const pde::Share& share : value.shares) reached[share.field] = true;
}

void reach_through(const pde::Wall& wall, Reached& reached) {
  for (const pde::Wall::Hold& hold : wall.holds) {
    if (!reached[hold.field]) continue;
    reach(hold.below, reached);
    reach(hold.above, reached);
  }
}

void drop_idle_levels(pde::Split& split) {
  for (auto level = std::ssize(split.levels) - 1; level >= 0; --level) {
    if (split.pieces[level] != split.pieces[level + 1]) continue;
    split.levels.erase(split.levels.begin() + level);
    split.pieces.erase(split.pieces.begin() + level);
  }
}

/// Moves `reached` past the split, and tells whether the split does anything.
bool prune_split(pde::Split& split, Reached& reached) {
  Reached after(reached.size());
  bool acts = false;
  for (std::vector<pde::Affine>& piece : split.pieces) {
    for (int field = 0; field < std::ssize(piece); ++field) {
      if (!reached[field]) piece[field] = {};
      reach(piece[field], after);
      acts = acts || (reached[field] && piece[field] != carried_to(field));
    }
  }
  drop_idle_levels(split);
  reached = std::move(after);
  return acts;
}

/// Returns the fields that carry weight at some time.
Reached prune_dates(pde::Timeline& timeline) {
  Reached reached(timeline.weights.size());
  for (std::size_t field = 0; field < reached.size(); ++field) reached[field] = timeline.weights[field] != 0;
  Reached ever = reached;
  const auto remember = [&] {
    for (std::size_t field = 0; field < ever.size(); ++field) ever[field] = ever[field] || reached[field];
  };
  for (pde::Date& date : timeline.dates) {
    if (timeline.wall && date.moment.time > timeline.wall->start) reach_through(*timeline.wall, reached);
    remember();
    std::vector<pde::Event> kept;
    for (pde::Event& event : date.events) {
      auto* split = std::get_if<pde::Split>(&event);
      const bool acts =
          split != nullptr ? prune_split(*split, reached) : reached[std::get<pde::Choice>(event).field];
      if (acts || &date == &timeline.dates.back()) kept.push_back(std::move(event));
    }
    date.events = std::move(kept);
  }
  std::erase_if(timeline.dates, [](const pde::Date& date) { return date.events.empty(); });
  return ever;
}

/// Removes the fields that are not kept, and numbers the others from 0.
class Renumbering {
 public:
  explicit Renumbering(Reached kept) : kept_(std::move(kept)), numbers_(kept_.size()) {
    for (std::size_t field = 1; field < kept_.size(); ++field)
      numbers_[field] = numbers_[field - 1] + (kept_[field - 1] ? 1 : 0);
  }

  void operator()(pde::Timeline& timeline) const {
    keep_entries(timeline.weights);
    for (pde::Date& date : timeline.dates) {
      for (pde::Event& event : date.events) std::visit(*this, event);
    }
    if (timeline.obstacle && !kept_[timeline.obstacle->field]) timeline.obstacle.reset();
    if (timeline.obstacle) timeline.obstacle->field = numbers_[timeline.obstacle->field];
    if (timeline.wall) (*this)(*timeline.wall);
  }

  void operator()(pde::Split& split) const {
    for (std::vector<pde::Affine>& piece : split.pieces) {
      keep_entries(piece);
      std::ranges::for_each(piece, std::cref(*this));
    }
  }

  void operator()(pde::Wall& wall) const {
    std::erase_if(wall.holds, [&](const pde::Wall::Hold& hold) { return !kept_[hold.field]; });
    for (pde::Wall::Hold& hold : wall.holds) {
      hold.field = numbers_[hold.field];
      (*this)(hold.below);
      (*this)(hold.above);
    }
  }

  void operator()(pde::Choice& choice) const { choice.field = numbers_[choice.field]; }

  /// Only a hold that begins after its field's last weight has left can share a field that is not kept.
  void operator()(pde::Affine& value) const {
    std::erase_if(value.shares, [&](const pde::Share& share) { return !kept_[share.field]; });
    for (pde::Share& share : value.shares) share.field = numbers_[share.field];
  }

 private:
  template <class Entry>
  void keep_entries(std::vector<Entry>& per_field) const {
    std::vector<Entry> entries;
    for (std::size_t field = 0; field < kept_.size(); ++field) {
      if (kept_[field]) entries.push_back(std::move(per_field[field]));
    }
    per_field = std::move(entries);
  }

  Reached kept_;
  std::vector<int> numbers_;
};

}  // namespace

pde::Timeline pruned(pde::Timeline timeline) {
  const Renumbering renumber(prune_dates(timeline));
  renumber(timeline);
  return timeline;
}

}  // namespace wicker::pricing
