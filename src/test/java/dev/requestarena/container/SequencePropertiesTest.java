package dev.requestarena.container;

import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Random;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

import dev.requestarena.allocator.ElementTypes;
import dev.requestarena.memory.TestResource;

import static org.assertj.core.api.Assertions.assertThat;

class SequencePropertiesTest {

	/** Eight of these fill a page. */
	private static final int WIDE = 8192;

	@Property(seed = "11", tries = 30)
	void theVectorAndTheListAgreeWithArrayList(@ForAll long seed, @ForAll boolean linked) {
		CountedType type = new CountedType(WIDE);
		try (TestResource resource = new TestResource();
				var vector = new PmrVector<>(type, Duel.dirty(resource));
				var list = new PmrList<>(type, Duel.dirty(resource))) {
			exerciseList(new Duel<>(seed, linked ? list : vector, new ArrayList<>()), Kind::text);
		}
		assertThat(type.live).isZero();
	}

	@Property(seed = "12", tries = 20)
	void theBitVectorAgreesWithArrayList(@ForAll long seed) {
		try (TestResource resource = new TestResource(); var bits = new PmrBitVector(Duel.dirty(resource))) {
			List<Boolean> model = new ArrayList<>();
			exerciseList(new Duel<>(seed, bits, model), (number) -> number % 3 == 0);
			bits.resize(model.size() + 130, true);
			model.addAll(Collections.nCopies(130, true));
			bits.flip(70);
			model.set(70, !model.get(70));
			assertThat(bits).isEqualTo(model);
			assertThat(bits.cardinality()).isEqualTo(Collections.frequency(model, true));
			assertThat(bits.nextSetBit(61)).isEqualTo(61 + model.subList(61, model.size()).indexOf(true));
			bits.resize(1, true);
			assertThat(bits.nextSetBit(1)).isEqualTo(-1);
		}
	}

	private static <T extends Comparable<T>> void exerciseList(Duel<List<T>> duel, IntFunction<T> elements) {
		for (int step = 0; step < 400; step++) {
			T element = elements.apply(duel.below(100));
			int pick = duel.below(1000);
			int span = duel.below(12);
			ToIntFunction<List<T>> at = (list) -> pick % (list.size() + 1);
			Function<List<T>, List<T>> part = (list) -> list.subList(at.applyAsInt(list),
					Math.min(at.applyAsInt(list) + 3 * span, list.size()));
			switch (duel.below(14)) {
				case 0, 1 -> duel.tell((list) -> list.add(at.applyAsInt(list), element));
				case 2 -> duel.tell((list) -> list.addFirst(element));
				case 3 -> duel.ask((list) -> list.addAll(at.applyAsInt(list), Collections.nCopies(span, element)));
				case 4 -> duel.ask((list) -> list.size() < 99 && list.addAll(part.apply(list)));
				case 5 -> duel.ask((list) -> list.remove(at.applyAsInt(list)));
				case 6 -> duel.ask((list) -> list.set(at.applyAsInt(list), element));
				case 7 ->
					duel.ask((list) -> List.of(list.indexOf(element), list.lastIndexOf(element), list.remove(element)));
				case 8 -> duel.tell((list) -> part.apply(list).subList(0, span).clear());
				case 9 -> duel.ask((list) -> part.apply(list).removeIf((each) -> each.hashCode() % 5 == span % 5));
				case 10 ->
					duel.tell((list) -> list.sort(Comparator.comparingInt((each) -> each.hashCode() % (span + 1))));
				case 11 -> duel.tell((list) -> part.apply(list).sort(null));
				case 12 -> duel.ask((list) -> Duel.sweep(part.apply(list).reversed().iterator(), element::equals));
				default -> duel.ask(List::removeFirst);
			}
			duel.ask(List::copyOf);
		}
	}

	@Property(seed = "13", tries = 20)
	void theDequeAgreesWithArrayDeque(@ForAll long seed) {
		try (TestResource resource = new TestResource();
				var actual = new PmrDeque<>(new CountedType(WIDE), Duel.dirty(resource))) {
			Duel<Deque<String>> duel = new Duel<>(seed, actual, new ArrayDeque<>());
			for (int step = 0; step < 600; step++) {
				String element = Kind.text(duel.below(40));
				switch (duel.below(11)) {
					case 0, 1, 2 -> duel.ask((deque) -> deque.offerFirst(element));
					case 3, 4, 5 -> duel.ask((deque) -> deque.offerLast(element));
					case 6 -> duel.ask(Deque::pollFirst);
					case 7 -> duel.ask(Deque::pollLast);
					case 8 -> duel.ask((deque) -> deque.removeLastOccurrence(element));
					case 9 -> duel.ask((deque) -> Duel.sweep(deque.descendingIterator(), element::equals));
					default -> duel.ask((deque) -> Arrays.asList(deque.peekFirst(), deque.peekLast()));
				}
			}
			duel.ask(List::copyOf);
		}
	}

	@Property(seed = "14", tries = 15)
	void theQueueTheStackAndThePriorityQueueAgreeWithTheirModels(@ForAll long seed) {
		Comparator<String> order = Comparator.reverseOrder();
		try (TestResource resource = new TestResource();
				var queue = new PmrQueue<>(new CountedType(WIDE), Duel.dirty(resource));
				var stack = new PmrStack<>(new CountedType(WIDE), Duel.dirty(resource));
				var natural = new PmrPriorityQueue<>(ElementTypes.STRING, Duel.dirty(resource));
				var ordered = new PmrPriorityQueue<>(new CountedType(WIDE), order, Duel.dirty(resource))) {
			exerciseQueue(new Duel<>(seed, queue, new ArrayDeque<>()));
			exerciseQueue(new Duel<>(seed, stack, Collections.asLifoQueue(new ArrayDeque<>())));
			exerciseQueue(new Duel<>(seed, natural, new PriorityQueue<>()));
			exerciseQueue(new Duel<>(seed, ordered, new PriorityQueue<>(order)));
		}
	}

	private static void exerciseQueue(Duel<Queue<String>> duel) {
		for (int step = 0; step < 600; step++) {
			String element = Kind.text(duel.below(200));
			switch (duel.below(40)) {
				case 0 -> duel.ask((queue) -> Duel
					.tally(Duel.sweep(queue.iterator(), (each) -> (each + element).hashCode() % 4 == 0)));
				case 1, 2, 3 -> duel.ask((queue) -> queue.remove(element));
				case 4, 5, 6, 7, 8, 9, 10, 11 -> duel.ask(Queue::poll);
				default -> duel.ask((queue) -> queue.offer(element));
			}
		}
		duel.ask((queue) -> Stream.generate(queue::poll).takeWhile(Objects::nonNull).toList());
	}

	@Property(seed = "15", tries = 20)
	void theStringAgreesWithStringBuilder(@ForAll long seed) {
		Random random = new Random(seed);
		StringBuilder model = new StringBuilder();
		try (TestResource resource = new TestResource(); PmrString string = new PmrString(Duel.dirty(resource))) {
			for (int step = 0; step < 30; step++) {
				String piece = List.of("abc", "d", "é", "€😀").get(random.nextInt((step < 15) ? 3 : 4));
				String text = piece.repeat(random.nextInt(random.nextBoolean() ? 4 : 15_000));
				int from = random.nextInt(model.length() + 1);
				int to = Math.min(from + random.nextInt(5000), model.length());
				byte[] utf8 = text.getBytes(StandardCharsets.UTF_8);
				if (random.nextBoolean()) {
					string.replace(from, to, text).append(piece.charAt(0)).setCharAt(from, 'ÿ');
					model.replace(from, to, text).append(piece.charAt(0)).setCharAt(from, 'ÿ');
				}
				else {
					string.appendUtf8(utf8, 0, utf8.length).delete(from, to);
					model.append(text).delete(from, to);
				}
				assertThat(string.toString().contentEquals(model)).isTrue();
				assertThat(string.indexOf(piece, from)).isEqualTo(model.indexOf(piece, from));
			}
			assertThat(string.append(string).hashCode()).isEqualTo(model.toString().repeat(2).hashCode());
		}
	}

}
