#include "tools/book/wire.hpp"

#include <wicker/surface.hpp>

#include "tools/input/fields/fields.hpp"

namespace wicker::tools::wire {
namespace {

/// Stands where a curve has its number of pillars, so a curve without a surface keeps the bytes that the
/// checkpoints of release 1.0.0 hashed.
enum class SurfaceMark : std::size_t { ssvi = ~std::size_t{0}, quotes = ~std::size_t{1} };

template <class Given>
Curve read_surface(std::string_view& bytes) {
  SurfaceMark mark{};
  Given given;
  read(mark, bytes);
  read(given, bytes);
  return surface(std::move(given));
}

std::string bytes_of(const FieldInfo& field, const Trade& trade) {
  return std::visit([&](auto member) { return pack(trade.*member); }, field.member);
}

}  // namespace

void write(const Curve& curve, std::string& bytes) {
  if (const Ssvi* parameters = ssvi_of(curve)) {
    bytes += pack(SurfaceMark::ssvi, *parameters);
  } else if (const VolQuotes* quotes = quotes_of(curve)) {
    bytes += pack(SurfaceMark::quotes, *quotes);
  } else {
    write(curve.times, bytes);
    write(curve.values, bytes);
  }
}

void read(Curve& curve, std::string_view& bytes) {
  SurfaceMark mark{};
  unpack(bytes, mark);
  if (mark == SurfaceMark::ssvi) {
    curve = read_surface<Ssvi>(bytes);
  } else if (mark == SurfaceMark::quotes) {
    curve = read_surface<VolQuotes>(bytes);
  } else {
    read(curve.times, bytes);
    read(curve.values, bytes);
  }
}

void write(const Trade& trade, std::string& bytes) {
  for (const FieldInfo& field : trade_fields()) bytes += bytes_of(field, trade);
}

void read(Trade& trade, std::string_view& bytes) {
  for (const FieldInfo& field : trade_fields())
    std::visit([&](auto member) { read(trade.*member, bytes); }, field.member);
}

std::string identity(const Trade& trade) {
  const Trade defaults;
  std::string bytes;
  for (const FieldInfo& field : trade_fields()) {
    const std::string value = bytes_of(field, trade);
    if (is_original(field)) {
      bytes += value;
    } else if (field.scope != Scope::totals && value != bytes_of(field, defaults)) {
      bytes.append(field.name).append(value);
    }
  }
  return bytes;
}

std::string identity(const Settings& settings) {
  const Options& x = settings.options;
  constexpr int any_threads = 0;
  return pack(x.tolerance, x.greeks, any_threads, x.max_seconds, x.max_memory, x.grid, x.steps, x.order,
              x.repair_correlation, settings.explain) +
         (x.method ? pack(*x.method) : "");
}

}  // namespace wicker::tools::wire
