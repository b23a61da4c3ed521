package dev.requestarena.handle;

import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemoryLayout;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

import dev.requestarena.memory.MonotonicBufferResource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

import static java.lang.foreign.ValueLayout.ADDRESS;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

@SuppressWarnings("restricted")
class NativePointersTest {

	private final List<Long> freed = new ArrayList<>();

	private static Object call(String name, MemoryLayout result, Object... arguments) {
		MemoryLayout[] parameters = Stream.of(arguments)
			.map((each) -> (each instanceof Long) ? JAVA_LONG : ADDRESS)
			.toArray(MemoryLayout[]::new);
		Linker linker = Linker.nativeLinker();
		try {
			return linker
				.downcallHandle(linker.defaultLookup().findOrThrow(name),
						(result != null) ? FunctionDescriptor.of(result, parameters)
								: FunctionDescriptor.ofVoid(parameters))
				.invokeWithArguments(arguments);
		}
		catch (Throwable ex) {
			throw new IllegalStateException(ex);
		}
	}

	private void free(MemorySegment pointer) {
		this.freed.add(pointer.address());
		call("free", null, pointer);
	}

	@Test
	@EnabledOnOs({ OS.LINUX, OS.MAC })
	void posixMemalignFillsAHandleAndAFailureLeavesItEmpty() {
		try (UniquePtr<MemorySegment> unique = UniquePtr.empty(); SharedPtr<MemorySegment> shared = SharedPtr.empty()) {
			MemorySegment slot;
			try (OutPtr out = OutPtr.out(unique, this::free); OutPtr other = OutPtr.out(shared, this::free)) {
				slot = out.slot();
				assertThat(call("posix_memalign", JAVA_INT, slot, 4096L, 100L)).isEqualTo(0);
				assertThat(call("posix_memalign", JAVA_INT, other.slot(), 64L, 100L)).isEqualTo(0);
			}
			assertThatIllegalStateException().isThrownBy(() -> slot.get(ADDRESS, 0));
			long address = unique.get().address();
			assertThat(address % 4096).isZero();
			try (OutPtr out = OutPtr.out(unique, this::free)) {
				assertThat(call("posix_memalign", JAVA_INT, out.slot(), 3L, 100L)).isNotEqualTo(0);
			}
			assertThat(unique.isEmpty()).isTrue();
			assertThat(this.freed).containsExactly(address);
		}
		assertThat(this.freed).hasSize(2);
	}

	@Test
	@EnabledOnOs({ OS.LINUX, OS.MAC })
	void getlineGrowsAHandlesBufferAndOnlyTheLastIsFreed() {
		List<String> lines = List.of("short\n", "long".repeat(100_000) + "\n");
		try (Arena arena = Arena.ofConfined(); UniquePtr<MemorySegment> buffer = UniquePtr.empty()) {
			MemorySegment text = arena.allocateFrom(String.join("", lines));
			MemorySegment capacity = arena.allocate(JAVA_LONG);
			try (var file = UniquePtr.adopt(
					call("fmemopen", ADDRESS, text, text.byteSize() - 1, arena.allocateFrom("r")),
					(stream) -> call("fclose", JAVA_INT, stream))) {
				for (String line : lines) {
					try (OutPtr inOut = OutPtr.inOut(buffer, this::free)) {
						call("getline", JAVA_LONG, inOut.slot(), capacity, file.get());
					}
					assertThat(buffer.get().reinterpret(capacity.get(JAVA_LONG, 0)).getString(0)).isEqualTo(line);
				}
			}
			assertThat(this.freed).isEmpty();
		}
		assertThat(this.freed).hasSize(1);
	}

	@Test
	void aListOfOffsetPointersSurvivesRelocation() {
		MemorySegment elsewhere = MemorySegment.ofArray(new long[40]);
		try (var arena = new MonotonicBufferResource()) {
			MemorySegment region = arena.allocate(48);
			OffsetPtr.at(region, 0).pointTo(region.asSlice(32));
			OffsetPtr.at(region, 32).pointTo(16);
			IntStream.range(0, 3).forEach((node) -> region.set(JAVA_LONG, 16L * node + 8, 10L + node));
			elsewhere.asSlice(200).copyFrom(region);
		}
		List<Long> values = new ArrayList<>();
		for (OffsetPtr next = OffsetPtr.at(elsewhere, 200); !next.isNull(); next = OffsetPtr.at(elsewhere,
				next.targetOffset())) {
			values.add(next.target(16).get(JAVA_LONG, 8));
		}
		assertThat(values).containsExactly(12L, 11L);
	}

	@Test
	void anOffsetPointerNeverLeadsOutsideItsRegion() {
		MemorySegment region = MemorySegment.ofArray(new long[4]);
		OffsetPtr pointer = OffsetPtr.at(region, 8);
		assertThatIllegalStateException().isThrownBy(pointer::targetOffset);
		pointer.pointTo(8);
		assertThat(pointer.targetOffset()).isEqualTo(8);
		assertThatIllegalArgumentException().isThrownBy(() -> pointer.pointTo(MemorySegment.ofArray(new long[4])));
		assertThatExceptionOfType(IndexOutOfBoundsException.class).isThrownBy(() -> pointer.pointTo(33));
		for (long garbage : new long[] { Long.MAX_VALUE, Long.MIN_VALUE, -10, 24 }) {
			region.set(JAVA_LONG, 8, garbage);
			assertThatExceptionOfType(IndexOutOfBoundsException.class).isThrownBy(pointer::targetOffset);
		}
		pointer.clear();
		assertThat(pointer.isNull()).isTrue();
	}

}
