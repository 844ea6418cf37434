#include "tools/commands/commands.hpp"

int main(int argc, char** argv) {
  using namespace wicker::tools;
  ThreadWorkforce threads;
  Command program{"wicker", "Prices options and structured notes on baskets of assets."};
  program.examples = R"(Examples:
  wicker price trade.json
  wicker price book.csv --greeks --csv
  wicker risk book.csv --market market.json --shift-spots=-10%,10%
  wicker price --spots 100 --vols 30% --rate 5% --strike 100 --maturity 1 --type put --exercise american

"wicker COMMAND --help" describes a command.)";
  program.subcommands.push_back(price_command(threads));
  program.subcommands.push_back(risk_command(threads));
  program.subcommands.push_back(implied_command());
  program.subcommands.push_back(converge_command());
  program.subcommands.push_back(validate_command());
  program.subcommands.push_back(solve_command());
  program.subcommands.push_back(lfa_command());
  program.subcommands.push_back(usage_command(program));
  return run_program(program, argc, argv);
}
