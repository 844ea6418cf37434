#pragma once

#include "pricing/closed_form.hpp"

namespace wicker::pricing {

/// A lognormal underlying at maturity.
struct LognormalLaw {
  double forward = 0;
  double variance = 0;
  double log_discount = 0;
};

/// For a European on such an underlying: a digital, or an option whose barrier is continuous and not yet hit.
/// A barrier needs flat curves and no discrete dividends, and a double knock-out no rebate. Otherwise it is
/// empty.
[[nodiscard]] std::optional<ClosedForm> barrier_or_digital_form(const CheckedTrade& trade,
                                                                const LognormalLaw& law);

}  // namespace wicker::pricing
