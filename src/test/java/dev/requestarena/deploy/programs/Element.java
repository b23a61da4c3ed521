package dev.requestarena.deploy.programs;

import java.util.Comparator;
import java.util.List;
import java.util.function.BiFunction;

import dev.requestarena.allocator.ElementType;
import dev.requestarena.allocator.ElementTypes;
import dev.requestarena.container.PmrVector;

/** A kind of element, with a value for each number. Only rows repeat. */
record Element<T>(String name, ElementType<T> type, Comparator<T> order, BiFunction<Run, Integer, T> values) {

	static final Element<Long> LONG = new Element<>("long", ElementTypes.LONG, Comparator.naturalOrder(),
			(run, number) -> scatter(number));

	static final Element<String> STRING = new Element<>("string", ElementTypes.STRING, Comparator.naturalOrder(),
			(run, number) -> text(number));

	static final Element<Order> RECORD = new Element<>("record", ElementTypes.of(Order.class),
			Comparator.comparingLong(Order::id),
			(run, number) -> new Order(scatter(number), text(number), new Place(number, -number)));

	static final Element<PmrVector<Long>> ROW = new Element<>("row", PmrVector.elementType(ElementTypes.LONG),
			Comparator.comparingInt(List::size), (run, number) -> run.row(Math.floorMod(scatter(number), 7)));

	static final List<Element<?>> KEYS = List.of(LONG, STRING, RECORD);

	static final List<Element<?>> ALL = List.of(LONG, STRING, RECORD, ROW);

	T value(Run run, int number) {
		return this.values.apply(run, number);
	}

	private static long scatter(int number) {
		return number * 0x9E3779B97F4A7C15L;
	}

	/** From 1 to 45 bytes, so that some fit in a slot and some do not. */
	private static String text(int number) {
		return number + "é".repeat(number % 2) + "x".repeat(Math.floorMod(scatter(number), 38));
	}

	public record Order(long id, String customer, Place place) {
	}

	public record Place(int x, int y) {
	}

}
