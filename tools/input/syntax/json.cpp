#include "tools/input/syntax/json.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <nlohmann/json.hpp>

#include "tools/input/text/words.hpp"

namespace wicker::tools {
namespace {

/// Builds a Value from the parser's events, and stops at a limit before it costs memory.
class ValueBuilder {
 public:
  using Json = nlohmann::json;

  explicit ValueBuilder(std::string_view text) : text_(text) {}

  [[nodiscard]] ParsedJson take() { return std::move(parsed_); }

  bool null() { return add({}); }
  bool boolean(bool value) { return add({value}); }
  bool number_integer(Json::number_integer_t value) { return add_integer(value); }
  bool number_unsigned(Json::number_unsigned_t value) { return add_integer(value); }
  bool number_float(double value, const std::string& spelling) {
    return std::all_of(spelling.begin(), spelling.end(), is_digit) ? add({spelling}) : add({value});
  }
  bool string(std::string& value) { return add({std::move(value)}); }
  static bool binary(Json::binary_t& /*value*/) { return false; }

  bool start_object(std::size_t /*size*/) { return open({Value::Object{}}); }
  bool start_array(std::size_t /*size*/) { return open({Value::List{}}); }
  bool end_object() { return close(); }
  bool end_array() { return close(); }

  bool key(std::string& name) {
    std::get<Value::Object>(open_.back()->data).push_back({std::move(name), {}});
    return true;
  }

  bool parse_error(std::size_t position, const std::string& token, const Json::exception& error) {
    constexpr int number_overflow = 406;
    if (error.id == number_overflow) return fail(in_quotes(token) + " is outside the range of numbers");
    const std::size_t at = std::min(std::max<std::size_t>(position, 1) - 1, text_.size());
    const std::string near = keyword(text_.substr(at - std::min<std::size_t>(at, 1), 4));
    if (near.find("nan") != std::string::npos) return fail("must be a finite number, not NaN");
    if (near.find("inf") != std::string::npos) return fail("must be a finite number, not infinity");
    if (at == text_.size()) return fail("the JSON ends before its brackets and quotes are closed");

    std::string_view cause = error.what();
    cause = cause.substr(0, cause.find("; last read"));
    if (const std::size_t dash = cause.find(" - "); dash != std::string_view::npos)
      cause.remove_prefix(dash + 3);
    constexpr std::size_t context = 24;
    std::size_t from = at - std::min(at, context);
    std::size_t to = at + 1;
    while (from < at && first_code_point(text_.substr(from)).bytes == 0) ++from;
    while (to < text_.size() && first_code_point(text_.substr(to)).bytes == 0) ++to;
    return fail(fmt::format("invalid JSON at the end of `{}`: {}",
                            fmt::join(split(text_.substr(from, to - from), ' '), " "), cause));
  }

 private:
  /// An integer that a double would round is kept as text, since it is likely to be an id.
  template <class Integer>
  bool add_integer(Integer value) {
    const auto number = static_cast<double>(value);
    return std::abs(number) < 0x1p53 ? add({number}) : add({std::to_string(value)});
  }

  Value& next_slot() {
    if (open_.empty()) return parsed_.value;
    if (auto* list = std::get_if<Value::List>(&open_.back()->data)) return list->emplace_back();
    return std::get<Value::Object>(open_.back()->data).back().value;
  }

  bool add(Value value) {
    if (++count_ > max_values_per_trade) {
      return fail(fmt::format("the trade holds more than the limit of {} values", max_values_per_trade));
    }
    last_ = &(next_slot() = std::move(value));
    return true;
  }

  bool open(Value container) {
    if (open_.size() == max_json_depth) {
      return fail(fmt::format("the JSON is nested deeper than the limit of {}", max_json_depth));
    }
    if (!add(std::move(container))) return false;
    open_.push_back(last_);
    return true;
  }

  bool close() {
    open_.pop_back();
    return true;
  }

  bool fail(const std::string& cause) {
    const Value::Object* fields = parsed_.value.object();
    const bool in_field = fields != nullptr && !fields->empty() && !open_.empty() &&
                          (open_.size() > 1 || fields->back().value.is_null());
    constexpr std::size_t longest_field = 40;
    const bool named = in_field && fields->back().key.size() <= longest_field;
    parsed_.fault = named ? fields->back().key + ": " + cause : cause;
    return false;
  }

  std::string_view text_;
  ParsedJson parsed_;
  std::vector<Value*> open_;  ///< Each is the last child of the one before, so none moves while it is open.
  Value* last_ = nullptr;
  std::size_t count_ = 0;
};

}  // namespace

ParsedJson parse_json(std::string_view text) {
  ValueBuilder builder(text);
  nlohmann::json::sax_parse(text.begin(), text.end(), &builder);
  return builder.take();
}

}  // namespace wicker::tools
