package dev.requestarena.json.internal.estimate;

import java.util.HashMap;
import java.util.Map;

/**
 * What a JSON value becomes on the heap, as far as its size goes. A value of another kind
 * than expected counts as untyped.
 */
sealed interface Shape {

	/** A primitive, an enum, or something that is ignored. */
	Shape NOTHING = new Fixed(0);

	/** One of the library's containers, or its document. */
	Shape OFF_HEAP = new OffHeap();

	record OffHeap() implements Shape {
	}

	/** A value of one size, whatever its text. */
	record Fixed(long bytes) implements Shape {
	}

	/** An object of some size, which keeps its text. */
	record Text(long bytes) implements Shape {
	}

	/** A boxed whole number, of which the small ones are shared. */
	record Boxed(long bytes) implements Shape {
	}

	/** A {@code BigDecimal} or a {@code BigInteger}. */
	record Digits(boolean decimal) implements Shape {
	}

	/** An {@code Optional}, or its like. */
	record Wrapped(long bytes, Shape content) implements Shape {
	}

	/** An array, or with a width of 0 a collection. */
	record Elements(Class<?> type, int width, Shape content) implements Shape {
	}

	record Entries(Class<?> type, boolean textKeys, Shape content) implements Shape {
	}

	/** Maps, lists and boxes for {@code Object}, or Jackson's nodes. */
	enum Untyped implements Shape {

		PLAIN, NODES

	}

	/** A bean or a record, which may contain itself. */
	final class Bean implements Shape {

		final Map<String, Shape> properties = new HashMap<>();

		long bytes;

		/** Whether it keeps the properties that it does not know. */
		boolean keepsOthers;

		/** Whether it may come wrapped in an object, under the name of its subtype. */
		boolean hasSubtypes;

	}

}
