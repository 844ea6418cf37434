// Trades, settings and results as bytes, exact to the bit: for fingerprints, and for other ranks of one
// program.
#pragma once

#include <cstring>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <tuple>
#include <type_traits>

#include <wicker/surface.hpp>

#include "tools/book/outcome.hpp"

namespace wicker::tools::wire {

template <class Given, class Type>
concept Is = std::is_same_v<std::remove_const_t<Given>, Type>;

// The structured bindings stop compiling when a type gains a member, so none can be forgotten here.
auto members(Is<Time> auto& x) {
  auto& [years, date] = x;
  return std::tie(years, date);
}
auto members(Is<Ssvi> auto& x) {
  auto& [atm, rho, eta, gamma] = x;
  return std::tie(atm, rho, eta, gamma);
}
auto members(Is<VolQuotes> auto& x) {
  auto& [times, strikes, moneyness, values] = x;
  return std::tie(times, strikes, moneyness, values);
}
auto members(Is<Dividends> auto& x) {
  auto& [times, values] = x;
  return std::tie(times, values);
}
auto members(Is<Monitoring> auto& x) {
  auto& [rule, times] = x;
  return std::tie(rule, times);
}
auto members(Is<Correlation> auto& x) {
  auto& [all_pairs, matrix] = x;
  return std::tie(all_pairs, matrix);
}
auto members(Is<Options> auto& x) {
  auto& [a, b, c, d, e, f, g, h, i, progress_stays_at_home, method] = x;
  return std::tie(a, b, c, d, e, f, g, h, i, method);
}
auto members(Is<Settings> auto& x) {
  auto& [options, explain, wants_outlook] = x;
  return std::tie(options, explain, wants_outlook);
}
auto members(Is<Greeks> auto& x) {
  auto& [a, b, c, d, e, f, g] = x;
  return std::tie(a, b, c, d, e, f, g);
}
auto members(Is<NoteOutlook> auto& x) {
  auto& [a, b, c, d] = x;
  return std::tie(a, b, c, d);
}
auto members(Is<SurfaceFit> auto& x) {
  auto& [a, b, c] = x;
  return std::tie(a, b, c);
}
auto members(Is<Result> auto& x) {
  auto& [a, b, c, d, e, f, g, h, i, j] = x;
  return std::tie(a, b, c, d, e, f, g, h, i, j);
}
auto members(Is<pricing::LevelReport> auto& x) {
  auto& [cells, omega] = x;
  return std::tie(cells, omega);
}
auto members(Is<pricing::GridReport> auto& x) {
  auto& [a, b, c, d, e, f, g, h, i] = x;
  return std::tie(a, b, c, d, e, f, g, h, i);
}
auto members(Is<pricing::Explanation> auto& x) {
  auto& [loadings, grids] = x;
  return std::tie(loadings, grids);
}
auto members(Is<Outcome> auto& x) {
  auto& [a, b, c, d, e] = x;
  return std::tie(a, b, c, d, e);
}
auto members(Is<pde::GridTask> auto& x) {
  auto& [a, b, c, d, e, f] = x;
  return std::tie(a, b, c, d, e, f);
}
auto members(Is<pde::LevelTrace> auto& x) {
  auto& [a, b] = x;
  return std::tie(a, b);
}
auto members(Is<pde::GridOutcome> auto& x) {
  auto& [a, b, c, d, e, f] = x;
  return std::tie(a, b, c, d, e, f);
}

/// Its bytes are its value: it has no padding and owns nothing.
template <class Type>
concept Plain = std::is_floating_point_v<Type> || std::is_integral_v<Type> || std::is_enum_v<Type> ||
    std::is_same_v<Type, Date> || std::is_same_v<Type, GreekSet>;
template <class Type>
concept Sequence = requires(Type sequence) {
  sequence.resize(0);
};
template <class Type>
concept Optional = requires(Type optional) {
  optional.has_value();
};

// A curve may hold a surface, and a trade follows the table of fields.
void write(const Curve& curve, std::string& bytes);
void read(Curve& curve, std::string_view& bytes);
void write(const Trade& trade, std::string& bytes);
void read(Trade& trade, std::string_view& bytes);

/// The bytes of all that a result depends on. What release 1.0.0 lacked adds none while it is at its default.
[[nodiscard]] std::string identity(const Trade& trade);
[[nodiscard]] std::string identity(const Settings& settings);

template <class Type>
void write(const Type& value, std::string& bytes) {
  if constexpr (Plain<Type>) {
    bytes.append(reinterpret_cast<const char*>(&value), sizeof value);
  } else if constexpr (Sequence<Type>) {
    write(value.size(), bytes);
    for (const auto& entry : value) write(entry, bytes);
  } else if constexpr (Optional<Type>) {
    write(value.has_value(), bytes);
    if (value) write(*value, bytes);
  } else {
    std::apply([&](const auto&... member) { (write(member, bytes), ...); }, members(value));
  }
}

template <class Type>
void read(Type& value, std::string_view& bytes) {
  if constexpr (Plain<Type>) {
    if (bytes.size() < sizeof value) throw std::runtime_error("a message between ranks is cut short");
    std::memcpy(&value, bytes.data(), sizeof value);
    bytes.remove_prefix(sizeof value);
  } else if constexpr (Sequence<Type>) {
    std::size_t size = 0;
    read(size, bytes);
    value.resize(size);
    for (auto& entry : value) read(entry, bytes);
  } else if constexpr (Optional<Type>) {
    bool present = false;
    read(present, bytes);
    if (present) read(value.emplace(), bytes);
  } else {
    std::apply([&](auto&... member) { (read(member, bytes), ...); }, members(value));
  }
}

template <class... Types>
[[nodiscard]] std::string pack(const Types&... values) {
  std::string bytes;
  (write(values, bytes), ...);
  return bytes;
}

/// The values must be as default construction leaves them.
template <class... Types>
void unpack(std::string_view bytes, Types&... values) {
  (read(values, bytes), ...);
}

}  // namespace wicker::tools::wire
