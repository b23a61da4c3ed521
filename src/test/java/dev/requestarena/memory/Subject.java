package dev.requestarena.memory;

import java.lang.foreign.Arena;
import java.util.function.UnaryOperator;

/** Each resource of the package, alone or in a usual chain. */
enum Subject {

	NEW_DELETE((upstream) -> MemoryResources.newDeleteResource(), false),

	PAGES((upstream) -> PageResource.create(), false),

	MONOTONIC(MonotonicBufferResource::new, true),

	MONOTONIC_FROM_ONE_BYTE((upstream) -> new MonotonicBufferResource(1, upstream), true),

	MONOTONIC_WITH_MISALIGNED_BUFFER(
			(upstream) -> new MonotonicBufferResource(Arena.global().allocate(300, 16).asSlice(3), upstream), true),

	MONOTONIC_SHARED((upstream) -> {
		MonotonicBufferResource resource = new MonotonicBufferResource(upstream);
		resource.share();
		return resource;
	}, true),

	UNSYNCHRONIZED_POOL(UnsynchronizedPoolResource::new, true),

	SMALL_POOL((upstream) -> new UnsynchronizedPoolResource(new PoolOptions(2, 100), upstream), true),

	SYNCHRONIZED_POOL(SynchronizedPoolResource::new, true),

	LIMITED((upstream) -> new LimitedResource(Long.MAX_VALUE, upstream), true),

	TEST(TestResource::new, true),

	CHUNK_POOL((upstream) -> new ChunkPool(1L << 30), false),

	RESERVATION((upstream) -> new ChunkPool(1L << 30).newReservation(), false),

	REQUEST((upstream) -> new MonotonicBufferResource(16_384,
			new LimitedResource(1L << 29, new ChunkPool(1L << 30).newReservation())), false);

	@SuppressWarnings("ImmutableEnumChecker")
	private final UnaryOperator<MemoryResource> factory;

	final boolean usesUpstream;

	Subject(UnaryOperator<MemoryResource> factory, boolean usesUpstream) {
		this.factory = factory;
		this.usesUpstream = usesUpstream;
	}

	MemoryResource over(MemoryResource upstream) {
		return this.factory.apply(upstream);
	}

	static void dispose(MemoryResource resource) throws Exception {
		if (resource instanceof AutoCloseable closeable) {
			closeable.close();
		}
	}

}
