// wicker._core: plain Python values in, through the program's reader and pricer, and dictionaries out.
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <atomic>

#include "pricing/trade/checked_trade.hpp"
#include "tools/book/workforce.hpp"
#include "tools/input/book_reader.hpp"
#include "tools/python/background.hpp"

namespace py = pybind11;

namespace wicker::tools {
namespace {

using Entries = std::vector<BookEntry>;

void raise_pending_signal() {
  if (PyErr_CheckSignals() != 0) throw py::error_already_set();
}

/// The package has reduced the object to these types, and bounded its depth.
Value to_value(py::handle object) {
  if (object.is_none()) return {};
  if (py::isinstance<py::bool_>(object)) return {object.cast<bool>()};
  if (py::isinstance<py::str>(object)) return {std::string(py::str(object))};
  if (py::isinstance<py::list>(object)) {
    Value::List list;
    for (const py::handle entry : object) list.push_back(to_value(entry));
    return {std::move(list)};
  }
  if (py::isinstance<py::dict>(object)) {
    Value::Object members;
    for (const auto& [key, entry] : object.cast<py::dict>())
      members.push_back({py::str(key), to_value(entry)});
    return {std::move(members)};
  }
  return {object.cast<double>()};
}

Value::Object to_members(const py::dict& fields) { return std::get<Value::Object>(to_value(fields).data); }

/// Each trade comes with the fault that the package found in it, if any.
Entries read_trades(const std::vector<std::pair<py::dict, std::string>>& trades, const py::dict& overrides) {
  TradeReader reader("", to_members(overrides));
  Entries entries;
  for (const auto& [fields, fault] : trades) {
    raise_pending_signal();
    const Value value = to_value(fields);
    BookEntry& entry = entries.emplace_back();
    entry.error = fault;
    try {
      if (fault.empty()) entry.trade = reader.read(value, entry.warnings);
    } catch (const InputError& error) {
      entry.error = error.what();
    }
    entry.trade.id = reader.id_of(value);
    if (entry.trade.id.empty()) entry.trade.id = std::to_string(entries.size());
  }
  return entries;
}

Entries read_file(const std::string& path, const py::dict& overrides) {
  BookReader reader(path, to_members(overrides));
  Entries entries;
  while (std::optional<BookEntry> entry = reader.next()) {
    raise_pending_signal();
    entries.push_back(std::move(*entry));
  }
  if (!reader.warning().empty() && PyErr_WarnEx(PyExc_UserWarning, reader.warning().c_str(), 2) != 0) {
    throw py::error_already_set();
  }
  return entries;
}

Options to_options(const py::dict& given) {
  Options options;
  const auto take = [&]<class Target>(const char* name, Target& target, const char* kind = "true or false") {
    try {
      if (given.contains(name)) target = given[name].cast<Target>();
    } catch (const py::cast_error&) {
      throw InputError(name,
                       std::string("must be ") + kind + ", but is " + std::string(py::repr(given[name])));
    }
  };
  take("tolerance", options.tolerance, "a number");
  take("threads", options.threads, "a whole number");
  take("max_seconds", options.max_seconds, "a number");
  take("max_memory", options.max_memory, "a whole number of bytes");
  take("grid", options.grid, "a list of whole numbers");
  take("steps", options.steps, "a whole number");
  take("order", options.order, "2 or 4");
  take("repair_correlation", options.repair_correlation);
  take("delta", options.greeks.delta);
  take("gamma", options.greeks.gamma);
  take("vega", options.greeks.vega);
  take("correlation", options.greeks.correlation);
  take("rho", options.greeks.rho);
  take("dividend_rho", options.greeks.dividend_rho);
  take("theta", options.greeks.theta);
  pricing::check_options(options);
  return options;
}

std::vector<Outcome> price_entries(const Entries& entries, Settings settings) {
  const int threads = settings.options.threads > 0 ? settings.options.threads : available_threads();
  BackgroundCall call;
  settings.options.progress = [&](const Progress&) { return call.keep_going(); };
  SharedPricer pricer(settings, threads);
  std::vector<Outcome> outcomes(entries.size());
  std::atomic<std::size_t> next = 0;
  call.run(static_cast<int>(std::min<std::ptrdiff_t>(threads, std::ssize(entries))), [&] {
    for (std::size_t k = next++; k < entries.size() && call.keep_going(); k = next++) {
      if (!entries[k].error.empty()) continue;
      outcomes[k] = entries.size() == 1 ? price_trade(entries[k].trade, settings) : pricer(entries[k].trade);
    }
  });
  return outcomes;
}

py::dict to_dict(const BookEntry& entry, const Outcome& outcome) {
  using py::literals::operator""_a;
  if (!entry.error.empty() || !outcome.error.empty()) {
    const bool is_bad_input = !entry.error.empty() || outcome.status == ExitStatus::bad_input;
    return py::dict("id"_a = entry.trade.id, "error"_a = entry.error + outcome.error,
                    "bad_input"_a = is_bad_input);
  }
  const Result& result = outcome.result;
  const Greeks& greeks = result.greeks;
  std::vector<std::string> warnings = entry.all_warnings();
  warnings.insert(warnings.end(), result.warnings.begin(), result.warnings.end());
  return py::dict("id"_a = entry.trade.id, "price"_a = result.price,
                  "error_estimate"_a = result.error_estimate, "converged"_a = result.converged,
                  "seconds"_a = result.seconds, "warnings"_a = warnings, "names"_a = entry.trade.names,
                  "delta"_a = greeks.delta, "gamma"_a = greeks.gamma, "vega"_a = greeks.vega,
                  "correlation"_a = greeks.correlation, "rho"_a = greeks.rho,
                  "dividend_rho"_a = greeks.dividend_rho, "theta"_a = greeks.theta);
}

py::list priced(const Entries& entries, const py::dict& options) {
  const std::vector<Outcome> outcomes = price_entries(entries, {to_options(options)});
  py::list results;
  for (std::size_t k = 0; k < entries.size(); ++k) results.append(to_dict(entries[k], outcomes[k]));
  return results;
}

}  // namespace
}  // namespace wicker::tools

// An InputError is a std::invalid_argument, which pybind11 raises as ValueError.
PYBIND11_MODULE(_core, core) {
  using namespace wicker::tools;
  stop_background_at_exit();
  core.attr("version") = WICKER_VERSION;
  core.def("price_trades",
           [](const std::vector<std::pair<py::dict, std::string>>& trades, const py::dict& overrides,
              const py::dict& options) { return priced(read_trades(trades, overrides), options); });
  core.def("price_file", [](const std::string& path, const py::dict& overrides, const py::dict& options) {
    return priced(read_file(path, overrides), options);
  });
}
