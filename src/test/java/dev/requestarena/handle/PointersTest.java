package dev.requestarena.handle;

import java.util.ArrayList;
import java.util.ConcurrentModificationException;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

import dev.requestarena.allocator.DefaultAllocator;
import dev.requestarena.allocator.ElementTypes;
import dev.requestarena.allocator.PolymorphicAllocator;
import dev.requestarena.container.PmrVector;
import dev.requestarena.memory.AllocationException;
import dev.requestarena.memory.LimitedResource;
import dev.requestarena.memory.MemoryResources;
import dev.requestarena.memory.MonotonicBufferResource;
import dev.requestarena.memory.TestResource;

import static dev.requestarena.allocator.ElementTypes.LONG;
import static dev.requestarena.allocator.ElementTypes.STRING;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.catchThrowable;

class PointersTest {

	record Person(String name, PmrVector<String> tags) {
	}

	static final class Session extends SharedFromThis<Session> {

	}

	private static final String LONG_TEXT = "text that does not fit in a slot ".repeat(400);

	private final TestResource resource = new TestResource();

	private final PolymorphicAllocator<Byte> allocator = PolymorphicAllocator.of(this.resource);

	private final List<Object> deleted = new ArrayList<>();

	@AfterEach
	void nothingLeaks() {
		this.resource.close();
	}

	@Test
	void aUniquePointersValueIsInTheAllocatorsMemoryAndMovesWithoutAllocating() {
		try (UniquePtr<String> first = UniquePtr.allocate(STRING, LONG_TEXT, this.allocator)) {
			assertThat(this.resource.statistics().usedBytes()).isGreaterThan(LONG_TEXT.length());
			this.resource.failAllocation(1);
			try (UniquePtr<String> second = first.move()) {
				assertThat(first.isEmpty()).isTrue();
				assertThatIllegalStateException().isThrownBy(first::get);
				first.swap(second);
				first.moveAssign(first);
			}
			assertThat(first.release()).isEqualTo(LONG_TEXT);
			assertThat(this.resource.outstandingBlocks()).isZero();
		}
	}

	@Test
	void aDeleterRunsOnceForEachValueThatIsNotReleased() {
		UniquePtr<String> handle = UniquePtr.adopt("a", this.deleted::add);
		assertThat(handle.deleter()).isPresent();
		assertThatExceptionOfType(UnsupportedOperationException.class).isThrownBy(() -> handle.set("x"));
		handle.moveAssign(UniquePtr.adopt("b", this.deleted::add));
		assertThat(handle.release()).isEqualTo("b");
		handle.moveAssign(UniquePtr.adopt("c", this.deleted::add));
		handle.close();
		handle.close();
		assertThat(this.deleted).containsExactly("a", "c");
	}

	@Test
	void anArrayIsAListThatIsEmptyOnceMovedOrClosed() {
		this.resource.scribble(true);
		try (UniqueArray<Long> zeros = UniqueArray.allocate(LONG, 3, this.allocator)) {
			assertThat(zeros.set(1, 7L)).isZero();
			Iterator<Long> stale = zeros.iterator();
			List<Long> view;
			try (SharedPtr<List<Long>> shared = zeros.share()) {
				view = shared.get();
				assertThat(view).containsExactly(0L, 7L, 0L);
			}
			assertThat(zeros).isEmpty();
			assertThat(view).isEmpty();
			assertThatExceptionOfType(ConcurrentModificationException.class).isThrownBy(stale::next);
		}
	}

	@Test
	void aSharedValueEndsWithItsLastOwnerThoughAWeakPointerRemains() {
		SharedPtr<String> first = SharedPtr.allocateShared(STRING, "old", this.allocator);
		WeakPtr<String> weak = first.weak();
		try (SharedPtr<String> second = weak.lock()) {
			assertThat(weak.useCount()).isEqualTo(2);
			assertThat(second.pointsToSame(first)).isTrue();
			first.set(LONG_TEXT);
			first.close();
			first.close();
			second.assign(second);
			assertThat(second.get()).isEqualTo(LONG_TEXT);
			assertThat(second.useCount()).isEqualTo(1);
		}
		assertThat(weak.isExpired()).isTrue();
		assertThat(weak.lock().isEmpty()).isTrue();
		assertThat(this.resource.outstandingBlocks()).isZero();
	}

	@Test
	void anAliasKeepsTheWholeAliveAndItsViewDiesWithIt() {
		SharedPtr<Person> person;
		try (PmrVector<String> tags = new PmrVector<>(STRING, this.allocator)) {
			person = SharedPtr.allocateShared(ElementTypes.of(Person.class), new Person("Ada", tags), this.allocator);
		}
		PmrVector<String> view;
		try (SharedPtr<PmrVector<String>> alias = person.alias(Person::tags)) {
			assertThat(alias.ownerId()).isEqualTo(person.ownerId());
			assertThat(alias.pointsToSame(person)).isFalse();
			person.close();
			alias.get().add("new");
			view = alias.get();
			assertThat(view).containsExactly("new");
		}
		assertThatIllegalStateException().isThrownBy(view::size);
	}

	@Test
	void ownerOrderFindsAWeakKeyByAnyHandleAndOutlastsExpiry() {
		Map<SharedHandle, String> names = new TreeMap<>(SharedHandle.OWNER_ORDER);
		SharedPtr<String> one = SharedPtr.adopt("one", this.deleted::add);
		SharedPtr<String> two = UniquePtr.adopt("two", this.deleted::add).share();
		WeakPtr<String> expired = one.weak();
		names.put(one.weak(), "first");
		names.put(two.weak(), "second");
		one.close();
		assertThat(names.get(expired)).isEqualTo("first");
		assertThat(names.get(two.alias(String::length))).isEqualTo("second");
		assertThat(names.get(one)).isNull();
	}

	@Test
	void anObjectCanShareItselfOnlyWhileItHasAnOwner() {
		Session session = new Session();
		assertThatIllegalStateException().isThrownBy(session::sharedFromThis);
		SharedPtr<Session> owner = SharedPtr.adopt(session, this.deleted::add);
		try (SharedPtr<Session> self = session.sharedFromThis()) {
			owner.close();
			assertThat(self.get()).isSameAs(session);
			assertThat(this.deleted).isEmpty();
		}
		assertThat(this.deleted).containsExactly(session);
		assertThatIllegalStateException().isThrownBy(session::sharedFromThis);
	}

	@Test
	void afterTheArenasReleaseHandlesThrowOrAreExpiredAndStillClose() {
		MonotonicBufferResource arena = new MonotonicBufferResource(this.resource);
		try (var _ = MemoryResources.scopedDefault(arena);
				var unique = UniquePtr.allocate(STRING, LONG_TEXT);
				var shared = SharedPtr.allocateShared(LONG, 1L);
				var array = UniqueArray.copyOf(STRING, List.of(LONG_TEXT))) {
			arena.close();
			Stream
				.<Runnable>of(unique::get, unique::release, () -> unique.set("x"), shared::get,
						() -> array.forEach(this.deleted::add))
				.forEach((use) -> assertThatIllegalStateException().isThrownBy(use::run));
			assertThat(shared.weak().lock().isEmpty()).isTrue();
		}
	}

	@Test
	void anyAllocationMayFail() {
		int failures = 0;
		for (int nth = 1; nth == failures + 1; nth++) {
			this.resource.failAllocation(nth);
			try (var array = UniqueArray.copyOf(STRING, List.of(LONG_TEXT, "b", LONG_TEXT), this.allocator);
					var shared = SharedPtr.allocateShared(STRING, LONG_TEXT, this.allocator)) {
				Throwable failure = catchThrowable(() -> shared.set(LONG_TEXT + array.get(0)));
				assertThat(shared.get()).hasSize(((failure == null) ? 2 : 1) * LONG_TEXT.length());
				failures += (failure == null) ? 0 : 1;
			}
			catch (AllocationException ex) {
				failures++;
			}
			assertThat(this.resource.outstandingBlocks()).isZero();
		}
		assertThat(failures).isGreaterThan(4);
	}

	@Test
	void threadsThatRaceOnAnAtomicHolderLoseNoUpdateAndNoMemory() throws Exception {
		LimitedResource counted = new LimitedResource(1 << 20, MemoryResources.newDeleteResource());
		PolymorphicAllocator<Byte> heap = PolymorphicAllocator.of(counted);
		try (AtomicSharedPtr<Long> holder = new AtomicSharedPtr<>();
				ExecutorService threads = Executors.newCachedThreadPool()) {
			Future<?> waiter = threads.submit(() -> {
				holder.awaitChange(SharedPtr.empty());
				return null;
			});
			try (SharedPtr<Long> zero = SharedPtr.allocateShared(LONG, 0L, heap)) {
				holder.store(zero);
			}
			waiter.get(1, TimeUnit.MINUTES);
			Callable<Object> adder = Executors.callable(() -> {
				for (int added = 0; added < 5000;) {
					try (var seen = holder.load(); var next = SharedPtr.allocateShared(LONG, seen.get() + 1, heap)) {
						added += holder.compareAndSet(seen, next) ? 1 : 0;
					}
				}
			});
			for (Future<Object> each : threads.invokeAll(List.of(adder, adder, adder, adder))) {
				each.get();
			}
			try (SharedPtr<Long> total = holder.load()) {
				assertThat(total.get()).isEqualTo(20_000);
			}
		}
		assertThat(counted.statistics().usedBytes()).isZero();
	}

	@Test
	void aReaderThatRacesTheLastCloseSeesTheValueOrAnException() throws Exception {
		String huge = "x".repeat(1 << 20);
		try (ExecutorService reader = Executors.newSingleThreadExecutor()) {
			for (int round = 0; round < 100; round++) {
				SharedPtr<String> handle = SharedPtr.allocateShared(STRING, huge, DefaultAllocator.of());
				CountDownLatch reading = new CountDownLatch(1);
				Future<Throwable> end = reader.submit(() -> catchThrowable(() -> {
					while (handle.get().equals(huge)) {
						reading.countDown();
					}
				}));
				reading.await();
				handle.close();
				assertThat(end.get()).isInstanceOf(IllegalStateException.class);
			}
		}
	}

	@Test
	void aCastSharesTheOwnershipAndPointsToTheSame() {
		List<Object> deleted = new ArrayList<>();
		SharedPtr<CharSequence> first = SharedPtr.adopt("text", deleted::add);
		try (SharedPtr<String> cast = first.cast(String.class);
				SharedPtr<Integer> none = first.castIfInstance(Integer.class)) {
			assertThat(cast.pointsToSame(first)).isTrue();
			assertThat(none.isEmpty()).isTrue();
			assertThat(none.cast(String.class).isEmpty()).isTrue();
			assertThatExceptionOfType(ClassCastException.class).isThrownBy(() -> first.cast(Integer.class));
			assertThat(first.useCount()).isEqualTo(2);
			first.close();
			assertThat(cast.get()).isEqualTo("text");
			assertThat(deleted).isEmpty();
		}
		assertThat(deleted).containsExactly("text");
	}

	@Test
	void anAtomicWeakPointerComparesWhatPointersPointTo() {
		AtomicWeakPtr<String> place = new AtomicWeakPtr<>();
		try (var value = SharedPtr.allocateShared(ElementTypes.STRING, "a", DefaultAllocator.of());
				var part = value.alias(String::trim)) {
			assertThat(place.compareAndSet(WeakPtr.empty(), value.weak())).isTrue();
			assertThat(place.compareAndSet(part.weak(), WeakPtr.empty())).isFalse();
			assertThat(place.compareAndSet(value.weak(), part.weak())).isTrue();
			assertThat(value.useCount()).isEqualTo(2);
		}
		assertThat(place.load().isExpired()).isTrue();
	}

}
