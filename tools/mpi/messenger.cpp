#include "tools/mpi/messenger.hpp"

#include <mpi.h>

#include <algorithm>
#include <list>
#include <thread>

#include "tools/book/workforce.hpp"
#include "tools/output/sink.hpp"

namespace wicker::tools {
namespace {

int cores_of_this_rank() {
  MPI_Comm machine = MPI_COMM_NULL;
  int neighbours = 1;
  MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
  MPI_Comm_size(machine, &neighbours);
  MPI_Comm_free(&machine);
  const int share = static_cast<int>(std::thread::hardware_concurrency()) / neighbours;
  return std::clamp(share, 1, available_threads());
}

}  // namespace

/// MPI reads the bytes of a message until its request completes.
struct Messenger::Outbox {
  struct Parcel {
    std::string bytes;
    MPI_Request request = MPI_REQUEST_NULL;
  };

  void drop_delivered() {
    parcels.remove_if([](Parcel& parcel) {
      int delivered = 0;
      MPI_Test(&parcel.request, &delivered, MPI_STATUS_IGNORE);
      return delivered != 0;
    });
  }

  std::list<Parcel> parcels;
};

Messenger::Messenger(int& argc, char**& argv) : outbox_(std::make_unique<Outbox>()) {
  int support = MPI_THREAD_SINGLE;
  MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &support);
  if (support < MPI_THREAD_FUNNELED) {
    print_message("this MPI library does not allow threads");
    MPI_Abort(MPI_COMM_WORLD, static_cast<int>(ExitStatus::failure));
  }
  int ranks = 0;
  MPI_Comm_rank(MPI_COMM_WORLD, &rank_);
  MPI_Comm_size(MPI_COMM_WORLD, &ranks);
  cores_.resize(static_cast<std::size_t>(ranks));
  const int cores = cores_of_this_rank();
  MPI_Allgather(&cores, 1, MPI_INT, cores_.data(), 1, MPI_INT, MPI_COMM_WORLD);
}

Messenger::~Messenger() {
  while (!outbox_->parcels.empty()) outbox_->drop_delivered();
  MPI_Finalize();
}

void Messenger::send(int rank, Tag tag, std::string bytes) {
  Outbox::Parcel& parcel = outbox_->parcels.emplace_back(Outbox::Parcel{std::move(bytes)});
  MPI_Isend(parcel.bytes.data(), static_cast<int>(parcel.bytes.size()), MPI_BYTE, rank, static_cast<int>(tag),
            MPI_COMM_WORLD, &parcel.request);
}

std::optional<Message> Messenger::poll() {
  outbox_->drop_delivered();
  int arrived = 0;
  MPI_Status status;
  // The first probe may do no more than take in a message, which the second then sees.
  for (int probes = 0; probes < 2 && arrived == 0; ++probes) {
    MPI_Iprobe(MPI_ANY_SOURCE, MPI_ANY_TAG, MPI_COMM_WORLD, &arrived, &status);
  }
  if (arrived == 0) return std::nullopt;
  int size = 0;
  MPI_Get_count(&status, MPI_BYTE, &size);
  Message message{status.MPI_SOURCE, static_cast<Tag>(status.MPI_TAG), std::string(std::size_t(size), '\0')};
  MPI_Recv(message.bytes.data(), size, MPI_BYTE, status.MPI_SOURCE, status.MPI_TAG, MPI_COMM_WORLD,
           MPI_STATUS_IGNORE);
  return message;
}

std::chrono::microseconds Patience::sleep() const {
  using std::chrono::microseconds;
  const auto silence =
      std::chrono::duration_cast<microseconds>(std::chrono::steady_clock::now() - last_news_);
  return std::clamp(silence / 8, microseconds(200), microseconds(5000));
}

}  // namespace wicker::tools
