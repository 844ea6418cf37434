#include "tools/commands/lfa/processes.hpp"

#include <algorithm>
#include <cmath>
#include <memory>
#include <numeric>

#include <fmt/format.h>

#include "multigrid/fourier/periodic/scheme.hpp"
#include "multigrid/fourier/process/stencil.hpp"
#include "tools/cli/arguments.hpp"
#include "tools/commands/lfa/findings.hpp"
#include "tools/commands/lfa/notation.hpp"
#include "tools/input/text/words.hpp"

namespace wicker::tools::lfa {
namespace {

using fourier::Process;
using fourier::Scheme;

struct ProcessRequest {
  std::string stencil = "laplace";
  std::optional<std::string> second_stencil;
  std::optional<std::vector<double>> coefficients;
  std::string relaxation = "red-black";
  std::vector<double> omega{1};
  std::vector<int> factor_sweeps{1};
  int sweeps = 1;
  std::string transfer = "linear";
  std::optional<std::string> coarse;
  int samples = 0;
  std::optional<std::vector<double>> symbol;
  bool run = false;
  bool json = false;

  [[nodiscard]] Operator read_operator(const std::string& flag, const std::string& text) const {
    Operator result = parse_operator(flag, text, coefficients.value_or(std::vector{1.0, 1.0}));
    if (coefficients && text == stencil && !result.rediscretised) {
      throw InputError("--coefficients", "applies only to laplace, laplace4 and biharmonic");
    }
    return result;
  }
};

/// A list that has one entry for all, or one each.
template <class Entry>
std::vector<Entry> one_each(const std::string& flag, std::vector<Entry> entries, std::size_t count) {
  if (entries.size() == 1) return std::vector(count, entries.front());
  if (entries.size() != count)
    throw InputError(flag, fmt::format("has {} entries where {} are needed", entries.size(), count));
  return entries;
}

std::vector<fourier::Relaxation> methods_of(const ProcessRequest& request) {
  const std::vector<std::string_view> names = split(request.relaxation, ',');
  const std::size_t count = names.size() == 1 ? request.omega.size() : names.size();
  std::vector<fourier::Relaxation> methods;
  for (const double omega : one_each("--omega", request.omega, count)) {
    methods.push_back(parse_relaxation(names.at(names.size() == 1 ? 0 : methods.size()), omega));
  }
  return methods;
}

fourier::TwoGridCycle cycle_of(const ProcessRequest& request,
                               const std::optional<fourier::Stencil>& rediscretised) {
  const std::string transfer = keyword(request.transfer);
  if (transfer != "linear" && transfer != "cubic") {
    throw InputError("--transfer", "must be linear or cubic, not " + in_quotes(request.transfer));
  }
  fourier::TwoGridCycle cycle{request.sweeps,
                              transfer == "cubic" ? fourier::Transfer::cubic : fourier::Transfer::linear,
                              rediscretised};
  if (request.coarse && keyword(*request.coarse) == "galerkin") {
    cycle.coarse.reset();
  } else if (request.coarse) {
    const Operator given = request.read_operator("--coarse", *request.coarse);
    cycle.coarse = given.rediscretised.value_or(given.stencil);
  }
  return cycle;
}

/// The grid for --run: as near the lattice of the analysis as the colours and the coarsening allow.
fourier::PeriodicGrid grid_for(const ProcessRequest& request, const Scheme& scheme) {
  const int dimension = scheme.sweep.dimension();
  const int wanted =
      request.samples > 0 ? request.samples : std::min(256, fourier::default_samples(dimension));
  const int unit = std::lcm(4, scheme.sweep.period());
  return {dimension, (wanted + unit - 1) / unit * unit};
}

std::vector<Finding> smoother_findings(const ProcessRequest& request, const Scheme& scheme) {
  const Process& sweep = scheme.sweep;
  std::vector<Finding> findings{
      {"convergence_factor", convergence_factor(sweep, request.samples), "per sweep, over all frequencies"},
      {"l2_convergence_factor", l2_convergence_factor(sweep, request.samples),
       "its bound for a single sweep"},
      {"smoothing_factor", smoothing_factor(sweep, request.sweeps, request.samples),
       "per sweep, over the high frequencies"},
      {"l2_smoothing_factor", l2_smoothing_factor(sweep, request.sweeps, request.samples),
       "its bound for a single cycle"}};
  if (request.run)
    findings[2].observed = observed_smoothing(scheme, request.sweeps, grid_for(request, scheme));
  return findings;
}

void add_two_grid_findings(const ProcessRequest& request, const Scheme& scheme,
                           const fourier::TwoGridCycle& cycle, std::vector<Finding>& findings) {
  const double factor = convergence_factor(two_grid(scheme, cycle), request.samples);
  findings.push_back(
      {"two_grid_factor", factor, cycle.coarse ? "per cycle" : "per cycle, with Galerkin's coarse operator"});
  if (request.run) findings.back().observed = observed_two_grid(scheme, cycle, grid_for(request, scheme));
  findings.push_back({"two_grid_factor_per_sweep", std::pow(factor, 1.0 / cycle.sweeps),
                      "to compare with the smoothing factor"});
}

ExitStatus finish(const ProcessRequest& request, std::vector<Finding> findings, const Process& process) {
  const int samples = request.samples > 0 ? request.samples : fourier::default_samples(process.dimension());
  findings.push_back({.name = "samples",
                      .value = 1.0 * samples,
                      .meaning = "frequencies per axis that were searched",
                      .decimals = 0});
  print_findings(findings, request.symbol ? std::optional(process.symbol(*request.symbol)) : std::nullopt,
                 request.json);
  return ExitStatus::success;
}

ExitStatus run_multicolour(const ProcessRequest& request) {
  const Scheme scheme =
      product_scheme(request.read_operator("--stencil", request.stencil).stencil, methods_of(request));
  return finish(request, smoother_findings(request, scheme), scheme.sweep);
}

ExitStatus run_two_grid(const ProcessRequest& request) {
  const Operator a = request.read_operator("--stencil", request.stencil);
  const Scheme scheme = product_scheme(a.stencil, methods_of(request));
  const fourier::TwoGridCycle cycle = cycle_of(request, a.rediscretised);
  std::vector<Finding> findings = smoother_findings(request, scheme);
  add_two_grid_findings(request, scheme, cycle, findings);
  return finish(request, findings, two_grid(scheme, cycle));
}

ExitStatus run_composite(const ProcessRequest& request) {
  const Operator a1 = request.read_operator("--stencil", request.stencil);
  const Operator a2 =
      request.read_operator("--second-stencil", request.second_stencil.value_or(request.stencil));
  const auto methods = one_each("--relaxation", methods_of(request), 2);
  const auto sweeps = one_each("--factor-sweeps", request.factor_sweeps, 2);
  const Scheme scheme =
      fourier::composite_scheme({a1.stencil, methods[0], sweeps[0]}, {a2.stencil, methods[1], sweeps[1]});
  std::optional<fourier::Stencil> rediscretised;
  if (a1.rediscretised && a2.rediscretised)
    rediscretised = fourier::compose(*a1.rediscretised, *a2.rediscretised);

  std::vector<Finding> findings = smoother_findings(request, scheme);
  const double smoothing = findings[2].value;
  add_two_grid_findings(request, scheme, cycle_of(request, rediscretised), findings);
  const double per_sweep = findings.back().value;
  const double work =
      static_cast<double>(sweeps[0] * std::ssize(a1.stencil) + sweeps[1] * std::ssize(a2.stencil)) /
      static_cast<double>(scheme.stencil.size());
  findings.push_back(
      {"smoothing_factor_per_work", std::pow(smoothing, 1 / work), "per work of one plain sweep on A1 A2"});
  findings.push_back({"two_grid_factor_per_work", std::pow(per_sweep, 1 / work), "likewise"});
  return finish(request, findings, scheme.sweep);
}

/// The arguments of all three analyses, with `own` among them.
Command process_command(Command command, const std::shared_ptr<ProcessRequest>& request,
                        const std::vector<Argument>& own, ExitStatus (*run)(const ProcessRequest&)) {
  command.arguments = {
      option("--stencil", "STENCIL", request->stencil,
             "laplace (default), laplace4, biharmonic, or as below"),
      option("--coefficients", "LIST", request->coefficients,
             "Of a named stencil, one per axis (default 1,1)"),
      option("--relaxation", "LIST", request->relaxation,
             "jacobi, lex, red-black or N-colour; the last two may end in -jacobi"),
      option("--omega", "LIST", request->omega, "One for all relaxations, or one each (default 1)"),
      option("--sweeps", "N", request->sweeps, "Per cycle (default 1)")};
  command.arguments.insert(command.arguments.end(), own.begin(), own.end());
  command.arguments.insert(
      command.arguments.end(),
      {option("--samples", "N", request->samples,
              "Frequencies per axis, a multiple of 4 (default: by the dimension)"),
       option("--symbol", "THETA", request->symbol, "Also print the symbol at a frequency, in radians"),
       flag("--run", request->run, "Also run the method on a periodic grid"),
       flag("--json", request->json, "Print JSON")});
  command.examples =
      R"(A stencil is a picture, "0,-1,0; -1,4,-1; 0,-1,0", or offsets with weights, "0=2; -1=-1; 1=-1".

Examples:
)" + command.examples;
  command.run = [request, run] { return run(*request); };
  return command;
}

std::vector<Argument> two_grid_arguments(ProcessRequest& request) {
  return {option("--transfer", "linear|cubic", request.transfer,
                 "The interpolation; restriction is its adjoint (default linear)"),
          option("--coarse", "STENCIL", request.coarse,
                 "Or galerkin, the default unless the stencil is a named one")};
}

}  // namespace

Command multicolour_command() {
  return process_command(
      {"multicolour",
       "Convergence and smoothing factors of a relaxation (default red-black), or of several in turn",
       "  wicker lfa multicolour --stencil biharmonic --relaxation 3-colour --run\n"
       "  wicker lfa multicolour --relaxation lex,red-black --symbol 1,0.5"},
      std::make_shared<ProcessRequest>(), {}, run_multicolour);
}

Command two_grid_command() {
  const auto request = std::make_shared<ProcessRequest>();
  return process_command(
      {"two-grid", "The convergence factor of a two-grid cycle (default relaxation: red-black)",
       "  wicker lfa two-grid --coefficients 1,1,1 --omega 1.15 --sweeps 2\n"
       "  wicker lfa two-grid --stencil \"-1,-1,-1; -1,8,-1; -1,-1,-1\" --transfer cubic --run"},
      request, two_grid_arguments(*request), run_two_grid);
}

Command composite_command() {
  const auto request = std::make_shared<ProcessRequest>();
  request->relaxation = "lex,red-black";
  std::vector<Argument> own = two_grid_arguments(*request);
  own.push_back(option("--second-stencil", "STENCIL", request->second_stencil,
                       "A2; --stencil is A1 (default: the same)"));
  own.push_back(option("--factor-sweeps", "N1,N2", request->factor_sweeps,
                       "On A1 and on A2 in one composite sweep (default 1)"));
  return process_command(
      {"composite",
       "Composite relaxation of a product A1 A2, such as the biharmonic (default: lex,red-black)",
       "  wicker lfa composite --relaxation lex,red-black --factor-sweeps 3,2 --run"},
      request, own, run_composite);
}

}  // namespace wicker::tools::lfa
