#pragma once

#include <optional>
#include <string>
#include <vector>

#include "tools/input/text/date.hpp"
#include "tools/input/text/number.hpp"
#include "tools/input/value.hpp"

namespace wicker::tools {

/// Reads the times of one trade: years, dates, tenors, and the serial dates of spreadsheets. Throws
/// InputError, and adds to `warnings` the first of each kind of thing that it assumes or drops.
class TimeReader {
 public:
  TimeReader(const DateEvidence& evidence, std::vector<std::string>& warnings)
      : evidence_(evidence), warnings_(warnings) {}

  /// Reads the valuation date, from which tenors and times of day count.
  void set_today(const Value& value, const Field& field);
  void set_today(const Moment& today) { today_ = today; }
  [[nodiscard]] std::optional<Date> today() const;
  [[nodiscard]] const std::optional<Moment>& now() const { return today_; }

  /// A bare number counts the `unit` of a Tenor, or else years.
  [[nodiscard]] Time time(const Value& value, const Field& field, char unit = 0);

  /// As `time`. From then on, the same date without a time of day means the moment of maturity.
  [[nodiscard]] Time maturity(const Value& value, const Field& field, char unit);

 private:
  Moment moment(const std::string& text, const Field& field);
  Time from_today(const Moment& moment, const Field& field);
  void warn_once(bool& warned, const Field& field, const std::string& text);

  const DateEvidence& evidence_;
  std::vector<std::string>& warnings_;
  std::optional<Moment> today_;
  std::optional<Moment> latest_;  ///< The date that was read last.
  std::optional<Moment> maturity_;
  bool warned_of_order_ = false;
  bool warned_of_serial_ = false;
  bool warned_of_hours_ = false;
};

}  // namespace wicker::tools
