package dev.requestarena.container;

import java.util.List;
import java.util.stream.IntStream;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import dev.requestarena.allocator.PolymorphicAllocator;
import dev.requestarena.memory.AllocationException;
import dev.requestarena.memory.LimitedResource;
import dev.requestarena.memory.MonotonicBufferResource;
import dev.requestarena.memory.TestResource;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatIndexOutOfBoundsException;

class FlatBlocksTest {

	@ParameterizedTest
	@ValueSource(booleans = { true, false })
	void blocksKeepTheirContentsAsItGrows(boolean inArena) {
		try (var memory = new TestResource();
				var arena = new MonotonicBufferResource(memory);
				var blocks = new FlatBlocks(PolymorphicAllocator.of(inArena ? arena : memory))) {
			long[] all = IntStream.range(0, 5000).mapToLong((i) -> {
				long block = blocks.allocate(15 + i % 200);
				blocks.setLong(block, -i);
				blocks.setInt(block + 8, i);
				blocks.setBytes(block + 12, new byte[] { 0, 1, (byte) i }, 1, 2);
				blocks.setByte(block + 14 + i % 200, (byte) 7);
				return block;
			}).toArray();
			for (int i = 0; i < all.length; i++) {
				byte[] two = new byte[2];
				blocks.getBytes(all[i] + 12, two, 0, 2);
				assertThat(new long[] { all[i] % 16, blocks.getLong(all[i]), blocks.getInt(all[i] + 8), two[1],
						blocks.getByte(all[i] + 14 + i % 200) })
					.containsExactly(0, -i, i, (byte) i, 7);
			}
		}
	}

	@Test
	void everyUseAfterTheEndThrows() {
		var arena = new MonotonicBufferResource();
		var closed = new FlatBlocks(PolymorphicAllocator.of(arena));
		var released = new FlatBlocks(PolymorphicAllocator.of(arena));
		long first = closed.allocate(8);
		long second = released.allocate(8);
		closed.close();
		assertEnded(closed, first);
		arena.close();
		assertEnded(released, second);
	}

	private static void assertEnded(FlatBlocks blocks, long block) {
		for (Runnable use : List.<Runnable>of(() -> blocks.allocate(1), () -> blocks.getLong(block),
				() -> blocks.setByte(block, (byte) 1), () -> blocks.getBytes(block, new byte[1], 0, 1))) {
			assertThatIllegalStateException().isThrownBy(use::run).withMessageContaining("has been released");
		}
	}

	@Test
	void badArgumentsAndRefusalsChangeNothing() {
		try (var memory = new TestResource();
				var blocks = new FlatBlocks(64, PolymorphicAllocator.of(new LimitedResource(4096, memory)))) {
			long block = blocks.allocate(8);
			blocks.setLong(block, 42);
			assertThatIndexOutOfBoundsException().isThrownBy(() -> blocks.getLong(-1));
			assertThatIndexOutOfBoundsException().isThrownBy(() -> blocks.setLong(block + 57, 0));
			assertThatIllegalArgumentException().isThrownBy(() -> blocks.allocate(-1));
			assertThatExceptionOfType(AllocationException.class).isThrownBy(() -> blocks.allocate(5000));
			assertThatExceptionOfType(AllocationException.class).isThrownBy(() -> blocks.allocate(Long.MAX_VALUE));
			assertThat(blocks.allocate(0)).isEqualTo(block + 16);
			assertThat(blocks.getLong(block)).isEqualTo(42);
		}
	}

}
