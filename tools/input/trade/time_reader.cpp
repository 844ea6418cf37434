#include "tools/input/trade/time_reader.hpp"

#include <cmath>
#include <utility>

#include "pricing/trade/schedule.hpp"
#include "tools/input/text/tenor.hpp"
#include "tools/input/text/words.hpp"

namespace wicker::tools {
namespace {

constexpr double first_compact_date = 19000101;

/// Days from 30 December 1899, as spreadsheets count them: the years from 1968 to 2173.
bool is_serial_date(double number) { return number >= 25'000 && number < 100'000; }

Moment serial_moment(double serial) {
  namespace chrono = std::chrono;
  const double days = std::floor(serial);
  Moment moment{chrono::sys_days(chrono::year(1899) / 12 / 30) + chrono::days(static_cast<int>(days))};
  if (serial > days) moment.hours = 24 * (serial - days);
  return moment;
}

}  // namespace

void TimeReader::warn_once(bool& warned, const Field& field, const std::string& text) {
  if (!std::exchange(warned, true)) warnings_.push_back(field.text() + ": " + text);
}

Moment TimeReader::moment(const std::string& text, const Field& field) {
  const double number =
      !looks_like_date(text) && is_number(text) ? read_number(text, DecimalMark::either, field) : 0;
  const Moment read = is_serial_date(number) ? serial_moment(number) : read_moment(text, field, evidence_);
  const auto reading = [&](std::string_view reason) {
    return fmt::format("{} is read as {}, {}", in_quotes(text), pricing::iso_text(read.date), reason);
  };
  if (is_serial_date(number)) warn_once(warned_of_serial_, field, reading("a spreadsheet's serial date"));
  if (read.order_inferred) warn_once(warned_of_order_, field, reading("in the order that other dates show"));
  return read;
}

void TimeReader::set_today(const Value& value, const Field& field) {
  today_ = moment(read_text(value, field), field);
}

std::optional<Date> TimeReader::today() const { return today_ ? std::optional(today_->date) : std::nullopt; }

Time TimeReader::from_today(const Moment& moment, const Field& field) {
  if (!today_) return moment.date;
  if (!moment.hours || !today_->hours) {
    if (moment.hours.value_or(0) != today_->hours.value_or(0)) {
      warn_once(warned_of_hours_, field,
                "only whole days count, unless it and valuation_date both have a time of day");
    }
    return moment.date;
  }
  if (moment.zone.has_value() != today_->zone.has_value()) {
    warn_once(warned_of_hours_, field, "it and valuation_date are taken to be in one time zone");
  }
  const double zones = moment.zone && today_->zone ? *moment.zone - *today_->zone : 0;
  const double hours = *moment.hours - *today_->hours - zones;
  if (hours == 0) return moment.date;
  const auto days = std::chrono::sys_days(moment.date) - std::chrono::sys_days(today_->date);
  return (static_cast<double>(days.count()) + hours / 24) / 365;
}

Time TimeReader::time(const Value& value, const Field& field, char unit) {
  if (value.number() == nullptr && value.text() == nullptr) refuse_kind(value, "years or a date", field);
  const auto is_count = [](double number) {
    return !is_serial_date(number) && !(number >= first_compact_date);
  };
  const auto counted = [&](double count) {
    return unit == 0 ? Time(count) : Tenor::of(count, unit).after(today());
  };
  if (const double* number = value.number(); number != nullptr && is_count(*number)) return counted(*number);

  const std::string text = read_text(value, field);
  if (!looks_like_date(text)) {
    if (const std::optional<Tenor> tenor = read_tenor(text)) return tenor->after(today());
    if (!is_number(text)) {
      field.refuse("{} is neither a number of years nor a date (YYYY-MM-DD) nor a tenor (6M)",
                   in_quotes(text));
    }
    const double number = read_number(text, DecimalMark::either, field);
    if (!is_serial_date(number)) return counted(number);
  }
  const Moment read = latest_.emplace(moment(text, field));
  return from_today(maturity_ && !read.hours && read.date == maturity_->date ? *maturity_ : read, field);
}

Time TimeReader::maturity(const Value& value, const Field& field, char unit) {
  latest_.reset();
  const Time read = time(value, field, unit);
  maturity_ = latest_;
  return read;
}

}  // namespace wicker::tools
