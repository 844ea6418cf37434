#include <algorithm>
#include <cctype>
#include <memory>
#include <new>

#include <fmt/format.h>

#include "multigrid/solver/model_problem.hpp"
#include "tools/cli/arguments.hpp"
#include "tools/commands/commands.hpp"
#include "tools/commands/solve/model_run.hpp"
#include "tools/output/sink.hpp"

namespace wicker::tools {
namespace {

using multigrid::Boundary;
using multigrid::Coarsening;
using multigrid::Interpolation;
using multigrid::Restriction;
using multigrid::Smoother;

template <class Meaning>
using Keywords = std::vector<std::pair<std::string, Meaning>>;

std::string in_lower_case(std::string text) {
  for (char& letter : text)
    letter = letter == '_' ? '-' : static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
  return text;
}

template <class Meaning>
std::string listed(const Keywords<Meaning>& keywords) {
  std::string text;
  for (const auto& keyword : keywords) text += (text.empty() ? "" : "|") + keyword.first;
  return text;
}

template <class Meaning>
Meaning meaning_of(const std::string& text, const Keywords<Meaning>& keywords) {
  for (const auto& [word, meaning] : keywords) {
    if (in_lower_case(word) == in_lower_case(text)) return meaning;
  }
  throw InputError("", fmt::format("must be {}, not \"{}\"", listed(keywords), text));
}

template <class Meaning>
Argument keyword_option(std::string name, Meaning& target, const Keywords<Meaning>& keywords,
                        const std::string& help) {
  return {Argument::Kind::option, std::move(name), "NAME",
          fmt::format("{}: {} (default {})", help, listed(keywords), keywords.front().first),
          [&target, keywords](const std::string& text) { target = meaning_of(text, keywords); }};
}

using Faces = std::pair<Boundary, Boundary>;

std::vector<Faces> parse_faces(const std::string& text) {
  const Faces dirichlet{Boundary::dirichlet, Boundary::dirichlet};
  const Faces neumann{Boundary::neumann, Boundary::neumann};
  const Faces mixed{Boundary::dirichlet, Boundary::neumann};
  const Keywords<Faces> keywords{{"dirichlet", dirichlet},
                                 {"neumann", neumann},
                                 {"mixed", mixed},
                                 {"DD", dirichlet},
                                 {"NN", neumann},
                                 {"DN", mixed},
                                 {"ND", {Boundary::neumann, Boundary::dirichlet}}};
  std::vector<Faces> faces;
  for (std::size_t start = 0; start <= text.size();) {
    const std::size_t end = std::min(text.find(',', start), text.size());
    faces.push_back(meaning_of(text.substr(start, end - start), keywords));
    start = end + 1;
  }
  return faces;
}

struct SolveFlags {
  std::vector<int> grid;
  std::vector<double> coefficients{1};
  std::vector<Faces> faces{{Boundary::dirichlet, Boundary::dirichlet}};
  int order = 2;
  double sigma = 0;
  std::pair<multigrid::Cycle, bool> cycle{multigrid::Cycle::automatic, false};
  std::optional<double> tolerance;
  std::optional<int> max_cycles;
  std::optional<int> cycles;
  std::vector<int> sweeps{1, 1};
  std::optional<int> coarse_operator;
  ModelRun run;
  bool json = false;
};

template <class Entry>
const Entry& for_axis(const std::vector<Entry>& entries, std::size_t axis, std::size_t axes,
                      const std::string& name) {
  if (entries.size() == 1) return entries.front();
  if (entries.size() == axes) return entries[axis];
  throw InputError(
      name, fmt::format("needs one entry, or one for each of the {} axes, not {}", axes, entries.size()));
}

ModelRun run_of(const SolveFlags& flags) {
  if (flags.grid.empty()) throw InputError("--grid", "is required, as in --grid 128x16x16");
  if (flags.sweeps.size() != 2) throw InputError("--sweeps", "needs two counts, as in 2,1");
  if (flags.cycles && (flags.tolerance || flags.max_cycles)) {
    throw InputError("--cycles", "stops by count alone; with --tol, use --max-cycles");
  }
  if (flags.tolerance && !(*flags.tolerance > 0))
    throw InputError("--tol", "must be above 0; --cycles stops by count");
  if (flags.coarse_operator && (*flags.coarse_operator == 22) != (flags.order == 2)) {
    throw InputError("--coarse-operator", "must be C22 with --order 2, and C24 or C44 with --order 4");
  }
  std::vector<multigrid::Dimension> axes;
  for (std::size_t k = 0; k < flags.grid.size(); ++k) {
    const auto [lower, upper] = for_axis(flags.faces, k, flags.grid.size(), "--boundary");
    axes.push_back({flags.grid[k], for_axis(flags.coefficients, k, flags.grid.size(), "--coefficients"), 1,
                    lower, upper});
  }
  ModelRun run = flags.run;
  run.problem = multigrid::model_problem(axes, flags.order, flags.sigma);
  multigrid::SolverOptions& options = run.options;
  std::tie(options.cycle, options.full_multigrid) = flags.cycle;
  options.tolerance = flags.cycles ? 0 : flags.tolerance.value_or(options.tolerance);
  const int enough = options.coarsening == Coarsening::none ? 100'000 : 1000;
  options.max_cycles = flags.cycles.value_or(flags.max_cycles.value_or(enough));
  options.pre_sweeps = flags.sweeps[0];
  options.post_sweeps = flags.sweeps[1];
  options.coarse_order = flags.coarse_operator == 44 ? 4 : 2;
  return run;
}

/// The flag that stands for a field of the library.
std::string flag_of(const std::string& field, const SolveFlags& flags) {
  if (field.starts_with("axes")) return field.ends_with("coefficient") ? "--coefficients" : "--grid";
  if (field.ends_with("sweeps")) return "--sweeps";
  if (field == "tolerance") return "--tol";
  if (field == "max_cycles" && flags.cycles) return "--cycles";
  if (field == "initial_guess") return "--guess";
  if (field == "source") return "--sigma";
  return field.starts_with("--") ? field : "--" + in_lower_case(field);
}

ExitStatus run_solve(const SolveFlags& flags) {
  const ModelRun run = run_of(flags);
  ModelOutcome outcome;
  try {
    outcome = solve_model(run);
  } catch (const InputError& error) {
    throw InputError(flag_of(error.field(), flags), error.cause());
  } catch (const std::bad_alloc&) {
    throw InputError("--grid", "needs more memory than there is");
  }
  print(flags.json ? outcome_json(outcome) : outcome_text(outcome));
  const std::string complaint = shortfall(run, outcome.solution);
  if (complaint.empty()) return ExitStatus::success;
  print_message(complaint);
  return ExitStatus::not_converged;
}

std::vector<Argument> problem_arguments(SolveFlags& flags) {
  return {option("--grid", "CELLS", flags.grid, "Cells per axis, as in 128x16x16"),
          option("--order", "2|4", flags.order, "Order of the stencil (default 2)"),
          option("--coefficients", "LIST", flags.coefficients, "eps, for all axes or for each (default 1)"),
          option("--sigma", "NUMBER", flags.sigma, "The identity term (default 0)"),
          {Argument::Kind::option, "--boundary", "LIST",
           "dirichlet (default), neumann or mixed; or per axis DD, DN, ND or NN, lower face first",
           [&flags](const std::string& text) { flags.faces = parse_faces(text); }}};
}

std::vector<Argument> method_arguments(SolveFlags& flags) {
  multigrid::SolverOptions& options = flags.run.options;
  return {
      keyword_option("--cycle", flags.cycle,
                     {{"auto", {multigrid::Cycle::automatic, false}},
                      {"V", {multigrid::Cycle::v, false}},
                      {"W", {multigrid::Cycle::w, false}},
                      {"FMG", {multigrid::Cycle::automatic, true}},
                      {"FMG-V", {multigrid::Cycle::v, true}},
                      {"FMG-W", {multigrid::Cycle::w, true}}},
                     "The cycle; FMG makes the first a pass of full multigrid"),
      option("--sweeps", "PRE,POST", flags.sweeps, "Sweeps before and after a correction (default 1,1)"),
      keyword_option("--smoother", options.smoother,
                     {{"red-black", Smoother::red_black},
                      {"jacobi", Smoother::jacobi},
                      {"lexicographic", Smoother::lexicographic},
                      {"multicolour", Smoother::multicolour}},
                     "The smoother"),
      option("--colours", "N", options.colours, "Colours of the multicolour smoother (default 3)"),
      {Argument::Kind::option, "--omega", "LIST", "table (default), a number, or one per level, finest first",
       [&options](const std::string& text) {
         if (in_lower_case(text) != "table") parse_into(text, options.omega);
       }},
      keyword_option("--coarsening,--strategy", options.coarsening,
                     {{"doubling", Coarsening::doubling},
                      {"1", Coarsening::doubling},
                      {"partial-quadrupling", Coarsening::partial_quadrupling},
                      {"2", Coarsening::partial_quadrupling},
                      {"full-quadrupling", Coarsening::full_quadrupling},
                      {"all-axes", Coarsening::all_axes},
                      {"none", Coarsening::none}},
                     "The coarsening"),
      {Argument::Kind::option, "--coarse-operator", "NAME", "C22 at order 2; C24 (default) or C44 at order 4",
       [&flags](const std::string& text) {
         flags.coarse_operator = meaning_of<int>(text, {{"C22", 22}, {"C24", 24}, {"C44", 44}});
       }},
      keyword_option("--restriction", options.restriction,
                     {{"full-weighting", Restriction::full_weighting},
                      {"half-weighting", Restriction::half_weighting},
                      {"injection", Restriction::injection}},
                     "The restriction"),
      keyword_option("--interpolation", options.interpolation,
                     {{"linear", Interpolation::linear},
                      {"quadratic", Interpolation::quadratic},
                      {"cubic", Interpolation::cubic}},
                     "The interpolation")};
}

std::vector<Argument> run_arguments(SolveFlags& flags) {
  ModelRun& run = flags.run;
  const auto take_guess = [&run](const std::string& text) {
    double constant = 0;
    if (in_lower_case(text) != "random") parse_into(text, constant);
    run.options.initial_guess = in_lower_case(text) == "random" ? random_guess() : constant;
  };
  return {option("--tol", "NUMBER", flags.tolerance, "The relative residual to reach (default 1e-8)"),
          option("--max-cycles", "N", flags.max_cycles, "When to give up (default 1000, or 100000 sweeps)"),
          option("--cycles", "N", flags.cycles, "Stop by count, in place of a tolerance"),
          {Argument::Kind::option, "--guess", "VALUE", "The initial guess: a number (default 0) or random",
           take_guess},
          flag("--direct", run.direct, "Compare with a sparse LU decomposition"),
          option("--threads", "N", run.options.threads, "Threads (default: all cores)"),
          {Argument::Kind::option, "--max-memory", "SIZE", "Refuse a grid that needs more (default 4GiB)",
           [&run](const std::string& text) { run.max_bytes = parse_bytes(text); }},
          flag("--json", flags.json, "Print one JSON object")};
}

}  // namespace

Command solve_command() {
  const auto flags = std::make_shared<SolveFlags>();
  Command command{"solve",
                  "Runs the multigrid on (sigma - sum eps_k d2/dx_k^2) u = f in the unit cube, with u = "
                  "exp(x_1 ... x_d)."};
  command.examples = R"(Examples:
  wicker solve --grid 128x16x16 --order 2 --cycle W --tol 1e-8 --json
  wicker solve --grid 100x60 --boundary neumann --order 4 --direct
  wicker solve --grid 64x64x64 --cycle FMG --cycles 1)";
  add_to_group(command, "Problem", problem_arguments(*flags));
  add_to_group(command, "Method", method_arguments(*flags));
  add_to_group(command, "Options", run_arguments(*flags));
  command.run = [flags] { return run_solve(*flags); };
  return command;
}

}  // namespace wicker::tools
