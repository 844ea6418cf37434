#pragma once

#include <optional>
#include <span>

#include <ql/termstructures/volatility/equityfx/blackvoltermstructure.hpp>

#include <wicker/surface.hpp>

namespace wicker::quantlib {

/// A day on which a smile can be read.
struct SmileDay {
  QuantLib::Date date;
  double years = 0;  ///< The trade's time.
  double forward = 0;
};

/// Quotes read off `curve` around the forward, on about ten of the `days`, the last among them. Nothing if
/// the vol is the same at every strike.
[[nodiscard]] std::optional<VolQuotes> sampled_smile(const QuantLib::BlackVolTermStructure& curve,
                                                     std::span<const SmileDay> days);

}  // namespace wicker::quantlib
