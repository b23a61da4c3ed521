package dev.requestarena.container;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

import com.sun.management.ThreadMXBean;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

import dev.requestarena.allocator.Allocator;
import dev.requestarena.allocator.ByteString;
import dev.requestarena.allocator.ElementTypes;
import dev.requestarena.allocator.PolymorphicAllocator;
import dev.requestarena.container.internal.view.PrimitiveMap;
import dev.requestarena.memory.MonotonicBufferResource;

import static dev.requestarena.allocator.ElementTypes.DOUBLE;
import static dev.requestarena.allocator.ElementTypes.INT;
import static dev.requestarena.allocator.ElementTypes.LONG;
import static dev.requestarena.allocator.ElementTypes.STRING;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIndexOutOfBoundsException;

class PrimitiveMethodsTest {

	private static final byte[] TEXT = "[héllo]".getBytes(StandardCharsets.UTF_8);

	@AutoClose
	private final MonotonicBufferResource arena = new MonotonicBufferResource();

	private final Allocator<Byte> allocator = PolymorphicAllocator.of(this.arena);

	@Test
	void listsTakeNumbersAndBytes() {
		var ints = new PmrList<>(INT, this.allocator);
		var doubles = new PmrVector<>(DOUBLE, this.allocator);
		var strings = new PmrVector<>(STRING, this.allocator);
		ints.addLong(-1);
		ints.addLong(2);
		ints.setLong(1, ints.getLong(0) * 5);
		doubles.addDouble(0.5);
		doubles.setDouble(0, doubles.getDouble(0) / 2);
		strings.addBytes(TEXT, 0, 1);
		strings.setBytes(0, TEXT, 1, 6);
		byte[] read = new byte[7];
		assertThat(ints.longStream()).containsExactly(-1L, -5L);
		assertThat(doubles.doubleStream()).containsExactly(0.25);
		assertThat(strings).containsExactly("héllo");
		assertThat(strings.getBytes(0, read, 1)).isEqualTo(strings.byteLength(0)).isEqualTo(6);
		assertThat(read).endsWith(Arrays.copyOfRange(TEXT, 1, 7));
	}

	@Test
	void queuesTakeNumbersAndBytes() {
		var deque = new PmrDeque<>(LONG, this.allocator);
		var heap = new PmrPriorityQueue<>(DOUBLE, this.allocator);
		var stack = new PmrStack<>(ElementTypes.BYTE_STRING, this.allocator);
		deque.addLong(2);
		deque.addFirstLong(1);
		heap.addDouble(2.5);
		heap.addDouble(-1);
		stack.push(ByteString.of((byte) 1));
		stack.addBytes(TEXT, 2, 2);
		assertThat(List.of(deque.getLong(1), deque.peekLong(), deque.removeLastLong(), deque.popLong()))
			.containsExactly(2L, 1L, 2L, 1L);
		assertThatExceptionOfType(NoSuchElementException.class).isThrownBy(deque::popLong);
		assertThat(List.of(heap.popDouble(), heap.peekDouble())).containsExactly(-1.0, 2.5);
		assertThat(stack.peekBytes(new byte[2], 0)).isEqualTo(stack.peekByteLength());
		assertThat(stack.pop()).hasToString("c3a9");
	}

	@Test
	void mapsFindOneKeyWhicheverWayItIsGiven() {
		for (PrimitiveMap<String, Long> map : List.<PrimitiveMap<String, Long>>of(
				new PmrHashMap<>(STRING, LONG, this.allocator), new PmrTreeMap<>(STRING, LONG, this.allocator),
				new PmrTreeMap<>(STRING, LONG, Comparator.reverseOrder(), this.allocator))) {
			assertThat(map.putLong("héllo", 1)).isTrue();
			assertThat(map.addToLong(TEXT, 1, 6, 2)).isEqualTo(3);
			assertThat(map.getByBytes(TEXT, 1, 6)).isEqualTo(map.getLong("héllo", -1));
			assertThat(map.getLong(TEXT, 0, 1, -1)).isEqualTo(-1);
			assertThat(map.eraseBytes(TEXT, 1, 6)).isTrue();
			assertThat(map).isEmpty();
		}
		for (PrimitiveMap<Integer, String> map : List.<PrimitiveMap<Integer, String>>of(
				new PmrHashMap<>(INT, STRING, this.allocator), new PmrTreeMap<>(INT, STRING, this.allocator))) {
			map.put(-7, "a");
			assertThat(map.putByLong(-7, map.getByLong(-7) + "b")).isFalse();
			assertThat(map.containsKeyLong((1L << 32) - 7) || map.containsKeyLong(Long.MAX_VALUE)).isFalse();
			assertThat(map.getOrCreateByLong(0)).isEmpty();
			assertThat(map).isEqualTo(Map.of(-7, "ab", 0, ""));
		}
	}

	@Test
	void multimapsAndMultisetsTakeNumbersAndBytes() {
		var map = new PmrTreeMultimap<>(LONG, LONG, this.allocator);
		var words = new PmrHashMultiset<>(STRING, this.allocator);
		LongStream.range(0, 9).forEach((number) -> map.putLong(number % 3, number));
		List<Long> values = new ArrayList<>();
		map.forEachLong(1, values::add);
		words.add("héllo");
		words.addBytes(TEXT, 1, 6);
		assertThat(values).containsExactly(1L, 4L, 7L);
		assertThat(List.of(map.floorEntry(1L), map.ceilingEntry(1L), map.higherEntry(1L), map.pollLastEntry()))
			.map(Map.Entry::getValue)
			.containsExactly(7L, 1L, 2L, 8L);
		assertThat(map.range(0L, false, 2L, true)).map(Map.Entry::getValue).containsExactly(1L, 4L, 7L, 2L, 5L);
		assertThat(map.descending()).map(Map.Entry::getValue).startsWith(5L, 2L, 7L);
		assertThat(words.removeBytes(TEXT, 1, 6)).isTrue();
		assertThat(words.countBytes(TEXT, 1, 6)).isOne();
	}

	@Test
	void whatDoesNotFitIsRefusedAndNotTruncated() {
		var map = new PmrHashMap<>(INT, INT, this.allocator);
		var sums = new PmrHashMap<>(STRING, LONG, this.allocator);
		map.putLong(1, Integer.MAX_VALUE);
		sums.putLong("a", Long.MAX_VALUE);
		assertThatIllegalArgumentException().isThrownBy(() -> map.putLong(1L << 32, 1))
			.withMessageContaining("4294967296");
		assertThatIllegalArgumentException().isThrownBy(() -> map.addToLong(1, 1));
		assertThatExceptionOfType(ArithmeticException.class).isThrownBy(() -> sums.addToLong("a", 1));
		assertThatIllegalArgumentException().isThrownBy(() -> sums.putLong(TEXT, 0, 3, 1))
			.withMessageContaining("UTF-8");
		assertThatIndexOutOfBoundsException().isThrownBy(() -> sums.putLong(TEXT, 5, 9, 1));
		assertThatExceptionOfType(UnsupportedOperationException.class).isThrownBy(() -> sums.getLong(1, 0))
			.withMessageContaining("String");
		assertThat(map).isEqualTo(Map.of(1, Integer.MAX_VALUE));
		assertThat(sums).isEqualTo(Map.of("a", Long.MAX_VALUE));
	}

	@Test
	void aComparatorThatThrowsLosesNoElement() {
		int[] callsLeft = { Integer.MAX_VALUE };
		Comparator<Integer> fragile = (left, right) -> {
			if (callsLeft[0]-- == 0) {
				throw new ArithmeticException();
			}
			return left.compareTo(right);
		};
		var heap = new PmrPriorityQueue<>(INT, fragile, this.allocator);
		var vector = new PmrVector<>(INT, this.allocator);
		List<Integer> numbers = IntStream.range(0, 40).boxed().toList();
		heap.addAll(numbers);
		vector.addAll(numbers.reversed());
		for (Runnable call : List.<Runnable>of(() -> heap.add(-1), heap::poll, () -> vector.sort(fragile))) {
			callsLeft[0] = 3;
			assertThatExceptionOfType(ArithmeticException.class).isThrownBy(call::run);
		}
		assertThat(Stream.generate(heap::poll).takeWhile(Objects::nonNull)).isEqualTo(numbers);
		assertThat(vector).isEqualTo(numbers.reversed());
	}

	@Test
	void aStringWritesUtf8AcrossItsPieces() throws IOException {
		String text = "a" + "😀".repeat(5000);
		ByteArrayOutputStream out = new ByteArrayOutputStream();
		PmrString.of(text, this.allocator).writeUtf8(out);
		assertThat(out.toString(StandardCharsets.UTF_8)).isEqualTo(text);
	}

	@Test
	void primitiveAndByteRangeMethodsMakeNoGarbage() {
		var vector = new PmrVector<>(LONG, this.allocator);
		var inline = new PmrHashMap<>(LONG, DOUBLE, this.allocator);
		var nodes = new PmrHashMap<>(LONG, STRING, this.allocator);
		var tree = new PmrTreeMap<>(STRING, LONG, this.allocator);
		var words = new PmrHashSet<>(STRING, this.allocator);
		var heap = new PmrPriorityQueue<>(LONG, this.allocator);
		LongConsumer round = (number) -> {
			vector.addLong(number);
			inline.putDouble(number, inline.getDouble(number - 1, 0) + 1);
			nodes.putByLong(number, "text");
			tree.addToLong(TEXT, 1, 6, vector.getLong(0));
			words.addBytes(TEXT, 1, 6);
			heap.addLong(number);
		};
		LongStream.range(1000, 2000).forEach(round);
		ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
		long before = threads.getCurrentThreadAllocatedBytes();
		LongStream.range(2000, 52_000).forEach(round);
		assertThat((threads.getCurrentThreadAllocatedBytes() - before) / 50_000).as("bytes a round").isLessThan(8);
	}

}
