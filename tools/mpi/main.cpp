#include <cstdlib>
#include <exception>

#include "tools/commands/commands.hpp"
#include "tools/mpi/cluster_workforce.hpp"
#include "tools/mpi/worker.hpp"
#include "tools/output/sink.hpp"

int main(int argc, char** argv) {
  using namespace wicker::tools;
  Messenger messenger(argc, argv);
  if (messenger.rank() != 0) {
    try {
      serve(messenger);
      return 0;
    } catch (const std::exception& error) {
      print_message(error.what());
      std::_Exit(static_cast<int>(ExitStatus::failure));  // Leaving without MPI_Finalize ends the whole job.
    }
  }
  ClusterWorkforce cluster(messenger);
  Command program{"wicker-mpi", "Prices a book, or one large trade, on the ranks of an MPI job."};
  program.examples = R"(Example:
  mpirun -np 16 wicker-mpi price book.jsonl --output prices.jsonl --resume

The options are those of "wicker price" and "wicker risk". --threads and --max-memory hold for each rank.)";
  program.subcommands.push_back(price_command(cluster));
  program.subcommands.push_back(risk_command(cluster));
  return run_program(program, argc, argv);
}
