#pragma once

#include <array>
#include <optional>
#include <string_view>

#include <wicker/trade.hpp>

#include "pricing/trade/field.hpp"

namespace wicker::tools {

enum class DateOrder { unknown, day_first, month_first };

/// How to read 01/02/2027: as the user says, or as the other dates of the file show.
class DateEvidence {
 public:
  DateEvidence() = default;
  explicit DateEvidence(DateOrder stated) : stated_(stated) {}

  /// Learns from every date in the text that has only one reading.
  void add(std::string_view text);

  [[nodiscard]] DateOrder stated() const { return stated_; }
  /// Of the dates with this mark between their parts: '/', '.' or '-'. Unknown if they show both orders.
  [[nodiscard]] DateOrder shown(char mark) const;

 private:
  struct Seen {
    bool day_first = false;
    bool month_first = false;
  };

  DateOrder stated_ = DateOrder::unknown;
  std::array<Seen, 3> seen_{};
};

/// A date, and perhaps a time of day.
struct Moment {
  Date date{};
  std::optional<double> hours{};  ///< Since midnight.
  std::optional<double> zone{};   ///< Hours ahead of UTC.
  bool order_inferred = false;    ///< Only other dates told its day from its month.
};

/// Whether the text has the shape of one date, though perhaps an impossible or an ambiguous one.
[[nodiscard]] bool looks_like_date(std::string_view text);

/// Reads 2027-01-31, 2027/1/31, 20270131, 31.01.2027, 1/31/27, 31-Jan-27 and January 31st, 2027. A time of
/// day may follow. Throws InputError for anything else, and for 01/02/2027 without evidence.
[[nodiscard]] Moment read_moment(std::string_view text, const pricing::Field& field,
                                 const DateEvidence& evidence = {});

}  // namespace wicker::tools
