#include "pricing/market/surface.hpp"

namespace wicker {

Curve surface(Ssvi parameters) { return {std::make_shared<const Surface>(std::move(parameters))}; }

Curve surface(VolQuotes quotes) { return {std::make_shared<const Surface>(std::move(quotes))}; }

const Ssvi* ssvi_of(const Curve& vols) {
  return vols.surface ? std::get_if<Ssvi>(&vols.surface->given()) : nullptr;
}

const VolQuotes* quotes_of(const Curve& vols) {
  return vols.surface ? std::get_if<VolQuotes>(&vols.surface->given()) : nullptr;
}

}  // namespace wicker
