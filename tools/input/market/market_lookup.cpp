// From a trade's names to the assets of a market.
#include <algorithm>

#include "tools/input/market/market_file.hpp"
#include "tools/input/text/words.hpp"

namespace wicker::tools {
namespace {

[[noreturn]] void refuse_unlisted(const MarketFile& market, const std::string& name) {
  const std::string wanted = keyword(name);
  std::string nearest;
  std::size_t least = std::string::npos;
  for (const auto& [key, alike] : market.listings) {
    const std::string known = keyword(alike[0].asset.name);
    const std::size_t distance = edit_distance(wanted, known);
    if (distance >= least || !(is_near(wanted, known) || known.starts_with(wanted))) continue;
    nearest = "; the nearest is " + in_quotes(alike[0].asset.name);
    least = distance;
  }
  pricing::Field("names").refuse("the market has no asset {}{}", in_quotes(name), nearest);
}

}  // namespace

const MarketFile::Listing* MarketFile::find(const std::string& name) const {
  const auto found = listings.find(folded(name));
  if (found == listings.end()) return nullptr;
  for (const Listing& listing : found->second) {
    if (listing.asset.name == name || found->second.size() == 1) return &listing;
  }
  return nullptr;
}

Market MarketFile::pick(std::vector<std::string>& names, std::vector<std::string>& warnings) const {
  Market market = shared;
  if (listings.empty()) return market;
  for (std::string& name : names) {
    const Listing* listing = find(name);
    if (listing == nullptr) refuse_unlisted(*this, name);
    name = listing->asset.name;
    if (std::any_of(market.assets.begin(), market.assets.end(),
                    [&](const MarketAsset& asset) { return asset.name == name; }))
      pricing::Field("names").refuse("{} appears twice", in_quotes(name));
    const std::string place = "the market's " + in_quotes(name);
    if (!listing->fault.empty()) throw InputError(place, listing->fault);
    for (const std::string& text : listing->warnings) warnings.push_back(fmt::format("{}: {}", place, text));
    market.assets.push_back(listing->asset);
  }
  return market;
}

}  // namespace wicker::tools
