// Numbers as people type them: 1,234.5  1.234,5  1'234.5  20%  $100  (5)  1E-4.
#pragma once

#include <string_view>

#include "pricing/trade/field.hpp"

namespace wicker::tools {

using pricing::Field;

/// How to read a number such as 1,234 or 1.234, whose one mark may be the decimal mark or group thousands.
/// All other numbers speak for themselves.
enum class DecimalMark {
  point,
  comma,
  likely_point,  ///< 1.234 is a fraction, and 1,234 is refused.
  unknown,       ///< Both are refused.
  either,        ///< Both are fractions: the quantity is never in the thousands.
};

/// Whether the text is a number under some decimal mark.
[[nodiscard]] bool is_number(std::string_view text);

/// Whether the text holds the sign of a currency.
[[nodiscard]] bool is_money(std::string_view text);

/// Throws InputError for anything but a finite number with one meaning.
[[nodiscard]] double read_number(std::string_view text, DecimalMark mark, const Field& field);

/// Learns the decimal mark of a file from those of its numbers that show it.
class DecimalEvidence {
 public:
  void add(std::string_view text);
  /// `otherwise` when no number has shown a mark, and `unknown` when both marks have been shown.
  [[nodiscard]] DecimalMark mark(DecimalMark otherwise) const;

 private:
  bool point_ = false;
  bool comma_ = false;
};

}  // namespace wicker::tools
