// The C++ peer of RequestLifeBenchmark: std::pmr over one reused buffer, whose used part
// is wiped after each request. Arguments: blocks, iterations, seconds per iteration.
// Prints the checksum, then the microseconds per request of each iteration.
#include <chrono>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <memory_resource>
#include <vector>

// noipa keeps the compiler from merging requests or dropping the wipe.
__attribute__((noipa)) static int64_t request(const std::vector<int>& sizes, char* buffer, size_t capacity, char** live) {
  std::pmr::monotonic_buffer_resource arena(buffer, capacity, std::pmr::null_memory_resource());
  std::pmr::polymorphic_allocator<> allocator(&arena);
  const int64_t blocks = sizes.size();
  for (int64_t i = 0; i < blocks; i++) {
    const int64_t size = sizes[i];
    char* block = live[i] = static_cast<char*>(allocator.allocate_bytes(size));
    std::memcpy(block, &i, 8);
    std::memcpy(block + size - 8, &size, 8);
  }
  int64_t sum = 0;
  for (int64_t i = 0; i < blocks; i++) {
    int64_t first, last;
    std::memcpy(&first, live[i], 8);
    std::memcpy(&last, live[i] + sizes[i] - 8, 8);
    sum += first + last;
  }
  std::memset(buffer, 0, live[blocks - 1] + sizes[blocks - 1] - buffer);
  return sum;
}

int main(int argc, char** argv) {
  if (argc != 4) {
    std::fprintf(stderr, "usage: %s blocks iterations seconds\n", argv[0]);
    return 2;
  }
  std::vector<int> sizes(std::atoi(argv[1]));
  uint64_t state = 1;
  for (int& size : sizes) {
    state = state * 6364136223846793005ULL + 1442695040888963407ULL;
    size = 16 + (state >> 33) % 241;
  }
  const size_t capacity = (sizes.size() * 256 + 4095) / 4096 * 4096;
  char* buffer = static_cast<char*>(std::aligned_alloc(4096, capacity));
  std::memset(buffer, 0, capacity);
  std::vector<char*> live(sizes.size());
  const int64_t checksum = request(sizes, buffer, capacity, live.data());
  std::printf("%lld\n", static_cast<long long>(checksum));
  using clock = std::chrono::steady_clock;
  for (int iteration = std::atoi(argv[2]); iteration > 0; iteration--) {
    const auto start = clock::now();
    long requests = 0;
    double seconds;
    do {
      for (int i = 0; i < 100; i++, requests++) {
        if (request(sizes, buffer, capacity, live.data()) != checksum) return 1;
      }
      seconds = std::chrono::duration<double>(clock::now() - start).count();
    } while (seconds < std::atof(argv[3]));
    std::printf("%f\n", seconds * 1e6 / requests);
  }
  std::free(buffer);
}
