// wicker._core: plain Python values in, through the program's reader and pricer, and dictionaries out.
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <atomic>

#include "pricing/trade/checked_trade.hpp"
#include "tools/book/results/formats.hpp"
#include "tools/book/workforce.hpp"
#include "tools/input/text/words.hpp"
#include "tools/python/background.hpp"
#include "tools/python/desk.hpp"
#include "tools/python/reading.hpp"

namespace py = pybind11;

namespace wicker::tools {
namespace {

Method method_named(const py::handle given) {
  for (const Method method : {Method::grid, Method::simulation}) {
    if (keyword(std::string(py::str(given))) == method_name(method)) return method;
  }
  throw InputError("method", "must be grid or simulation, but is " + std::string(py::repr(given)));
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
  if (given.contains("method")) options.method = method_named(given["method"]);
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

py::object outlook_of(const Result& result) {
  if (!result.outlook) return py::none();
  const NoteOutlook& outlook = *result.outlook;
  return py::make_tuple(outlook.call_times, outlook.call_probabilities, outlook.knock_in_probability,
                        outlook.expected_life);
}

py::list fits_of(const Result& result) {
  py::list fits;
  for (const SurfaceFit& fit : result.surface_fits)
    fits.append(py::make_tuple(fit.asset, fit.rms_error, fit.max_error));
  return fits;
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
  std::vector<std::string> warnings = result.warnings;
  entry.add_warnings_to(warnings);
  return py::dict("id"_a = entry.trade.id, "price"_a = result.price,
                  "error_estimate"_a = result.error_estimate, "converged"_a = result.converged,
                  "seconds"_a = result.seconds, "warnings"_a = warnings, "names"_a = entry.trade.names,
                  "delta"_a = greeks.delta, "gamma"_a = greeks.gamma, "vega"_a = greeks.vega,
                  "correlation"_a = greeks.correlation, "rho"_a = greeks.rho,
                  "dividend_rho"_a = greeks.dividend_rho, "theta"_a = greeks.theta,
                  "method"_a = method_name(result.method), "outlook"_a = outlook_of(result),
                  "surface_fits"_a = fits_of(result));
}

py::list priced(const Book& book, const py::dict& options) {
  const Entries& entries = book.entries;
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
  core.def("fields", describe_fields);
  core.def("field_name", field_name_of);
  core.def("heading", describe_heading);
  py::class_<MarketFile, SharedMarket>(core, "Market")
      .def(py::init(&market_from))
      .def_property_readonly("names", listed_names);
  py::class_<Book>(core, "Book").def_readonly("warning", &Book::warning);
  core.def("read_records", read_records);
  core.def("read_file", read_file);
  core.def("read_file_by_names", read_file_by_names);
  core.def("price", priced);
  core.def("risk", [](const Book& book, const py::dict& options, const std::vector<double>& spots,
                      const std::vector<double>& vols, const std::vector<double>& correlation) {
    return risk_as_json(book, to_options(options), {spots, vols, correlation});
  });
  core.def("implied", [](const Book& book, const py::dict& options, const std::string& unknown, double price,
                         const std::vector<double>& between) {
    return implied_as_dict(book, to_options(options),
                           {wicker::pricing::unknown_named(keyword(unknown)), price, between});
  });
}
