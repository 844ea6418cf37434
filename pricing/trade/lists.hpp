// Lists that hold one entry for all assets or dates, or one for each.
#pragma once

#include <string_view>
#include <vector>

#include "pricing/trade/checked_trade.hpp"
#include "pricing/trade/field.hpp"

namespace wicker::pricing {

/// Calls `use(item, entry, field)` for each of the items, whose number the field `counted_by` has set.
template <class Item, class Entry, class Use>
void for_each_entry(std::vector<Item>& items, std::string_view counted_by, const std::vector<Entry>& list,
                    const Field& field, Use use) {
  if (list.empty()) return;
  if (list.size() != 1 && list.size() != items.size()) {
    field.refuse("has {} entries, but {} has {}", list.size(), counted_by, items.size());
  }
  for (std::size_t i = 0; i < items.size(); ++i) {
    if (list.size() == 1) {
      use(items[i], list[0], field);
    } else {
      use(items[i], list[i], field[i]);
    }
  }
}

template <class Entry, class Use>
void for_each_asset(std::vector<Asset>& assets, const std::vector<Entry>& list, const Field& field, Use use) {
  for_each_entry(assets, "spots", list, field, use);
}

}  // namespace wicker::pricing
