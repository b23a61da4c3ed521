package dev.requestarena.allocator.internal.store;

import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;

class FreeBlocksTest {

	@Test
	void everySizeClassIsTheSmallestThatHoldsItsSizes() {
		for (int bytes = 9; bytes <= FreeBlocks.MAX_BYTES; bytes++) {
			int sizeClass = FreeBlocks.classOf(bytes);
			assertThat(bytes).isBetween(FreeBlocks.bytesOf(sizeClass - 1) + 1, FreeBlocks.bytesOf(sizeClass));
		}
	}

}
