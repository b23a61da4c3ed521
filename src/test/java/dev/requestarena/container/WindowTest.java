package dev.requestarena.container;

import java.util.ArrayList;
import java.util.ConcurrentModificationException;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;

import dev.requestarena.allocator.DefaultAllocator;
import dev.requestarena.allocator.PolymorphicAllocator;
import dev.requestarena.memory.MonotonicBufferResource;

import static dev.requestarena.allocator.ElementTypes.LONG;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatIndexOutOfBoundsException;

/**
 * A loop over an arena's vector or string keeps its page at hand, and must notice every
 * change.
 */
class WindowTest {

	@Property(seed = "41", tries = 30)
	void aVectorAndAStringAgreeWithTheirModelsWhateverComesBetweenSteps(@ForAll long seed) {
		Random random = new Random(seed);
		try (var arena = new MonotonicBufferResource()) {
			var vector = new PmrVector<>(LONG, PolymorphicAllocator.of(arena));
			var text = new PmrString(PolymorphicAllocator.of(arena));
			List<Long> numbers = new ArrayList<>();
			StringBuilder chars = new StringBuilder();
			for (int round = 0; round < 30; round++) {
				for (int left = random.nextInt(1 << random.nextInt(13)); left > 0; left--) {
					long number = random.nextLong();
					String word = "abcdefghijklmnopqrsté".substring(0, random.nextInt(22));
					vector.addLong(number);
					numbers.add(number);
					text.append(word).append((char) (left & 0xFF));
					chars.append(word).append((char) (left & 0xFF));
				}
				assertThat(IntStream.range(0, numbers.size()).allMatch((i) -> vector.getLong(i) == numbers.get(i)))
					.isTrue();
				assertThat(vector.longStream().boxed().toList().equals(numbers)).isTrue();
				assertThatIndexOutOfBoundsException().isThrownBy(() -> vector.getLong(numbers.size()));
				assertThat(text.contentEquals(chars)).isTrue();
				int cut = random.nextInt(numbers.size() / 2 + 1);
				switch (random.nextInt(5)) {
					case 0 -> {
						vector.erase(0, cut);
						numbers.subList(0, cut).clear();
						text.delete(0, Math.min(cut, text.length()));
						chars.delete(0, cut);
					}
					case 1 -> {
						vector.addFirst(7L);
						numbers.addFirst(7L);
						text.insert(0, (round > 25) ? "€" : "e");
						chars.insert(0, (round > 25) ? "€" : "e");
					}
					case 2 -> {
						vector.shrinkToFit();
						text.shrinkToFit();
					}
					case 3 -> vector.moveAssign(vector.move());
					default -> text.moveAssign(text.move());
				}
			}
		}
	}

	@Test
	void theNextStepAfterACloseOrAReleaseThrows() {
		var arena = new MonotonicBufferResource();
		arena.describeAs(() -> "the loop's arena");
		var closed = new PmrVector<>(LONG, PolymorphicAllocator.of(arena));
		var released = new PmrVector<>(LONG, PolymorphicAllocator.of(arena));
		var text = PmrString.of("a", PolymorphicAllocator.of(arena));
		closed.addLong(1);
		released.addLong(1);
		closed.close();
		assertThatIllegalStateException().isThrownBy(() -> closed.addLong(2));
		assertThatIllegalStateException().isThrownBy(() -> closed.getLong(0));
		arena.close();
		List.<ThrowingCallable>of(() -> released.addLong(2), () -> released.getLong(0), () -> text.append("b"),
				() -> text.append('b'))
			.forEach((step) -> assertThatIllegalStateException().isThrownBy(step)
				.withMessageContaining("the loop's arena"));
	}

	@Test
	void aStreamStopsWhenItsActionChangesTheVector() {
		try (var vector = new PmrVector<>(LONG, DefaultAllocator.of())) {
			LongStream.range(0, 100_000).forEach(vector::addLong);
			assertThatExceptionOfType(ConcurrentModificationException.class)
				.isThrownBy(() -> vector.longStream().forEach((_) -> vector.clear()));
		}
	}

}
