package dev.requestarena.container;

import java.util.List;

import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

import dev.requestarena.allocator.Component;
import dev.requestarena.allocator.ElementType;
import dev.requestarena.allocator.ElementTypes;
import dev.requestarena.memory.AllocationException;
import dev.requestarena.memory.TestResource;

import static dev.requestarena.allocator.ElementTypes.LONG;
import static dev.requestarena.allocator.ElementTypes.STRING;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;

class ComponentTest {

	private static final ElementType<Line> LINE = ElementTypes.of(Line.class);

	private static final Component<Line, Long> CENTS = Component.of(LINE, "cents", long.class);

	private static final Component<Line, Integer> STOCK = Component.of(LINE, "stock", Integer.class);

	private static final Component<Line, Double> WEIGHT = Component.of(LINE, "weight", double.class);

	private static final Component<Line, String> NOTE = Component.of(LINE, "note", String.class);

	private final TestResource memory = new TestResource();

	private final PmrVector<Line> lines = new PmrVector<>(LINE, Duel.dirty(this.memory));

	@AfterEach
	void nothingLeaks() {
		this.lines.close();
		this.memory.close();
	}

	@Test
	void oneComponentIsReadAndWrittenAndTheOthersStay() {
		this.lines.addAll(List.of(new Line(5, null, 0.5, "x".repeat(99)), new Line(7, 3, 1.5, null)));
		assertThat(this.lines.get(0, STOCK)).isNull();
		assertThat(this.lines.getLong(1, STOCK)).isEqualTo(3);
		assertThat(this.lines.longStream(CENTS).sum()).isEqualTo(12);
		assertThat(this.lines.doubleStream(WEIGHT).sum()).isEqualTo(2);
		this.lines.setLong(0, STOCK, 9);
		this.lines.set(0, NOTE, null);
		this.lines.setDouble(0, WEIGHT, this.lines.getDouble(1, WEIGHT));
		this.lines.set(1, NOTE, "y".repeat(99));
		this.lines.set(1, STOCK, null);
		this.lines.set(1, CENTS, 8L);
		assertThat(this.lines).containsExactly(new Line(5, 9, 1.5, null), new Line(8, null, 1.5, "y".repeat(99)));
	}

	@Test
	void aMapReachesAComponentByKey() {
		try (var map = new PmrHashMap<>(STRING, LINE, Duel.dirty(this.memory))) {
			map.put("a", new Line(1, 2, 3, "four"));
			assertThat(map.set("a", NOTE, "five")).isTrue();
			assertThat(map.set("b", NOTE, "five")).isFalse();
			assertThat(map.get("a", NOTE)).isEqualTo("five");
			assertThat(map.get("b", CENTS)).isNull();
		}
	}

	@Test
	void misuseIsNamedAndChangesNothing() {
		Line line = new Line(5, null, 0.5, "note");
		this.lines.add(line);
		assertThatIllegalArgumentException().isThrownBy(() -> Component.of(LINE, "cent", long.class))
			.withMessageContainingAll("'cent'", "cents, stock");
		assertThatIllegalArgumentException().isThrownBy(() -> Component.of(LINE, "cents", int.class))
			.withMessage("Line.cents is a Long, not a int");
		assertThatNullPointerException().isThrownBy(() -> this.lines.getLong(0, STOCK))
			.withMessage("Line.stock is null");
		assertThatNullPointerException().isThrownBy(() -> this.lines.set(0, CENTS, null))
			.withMessage("Line.cents cannot be null");
		assertThatIllegalArgumentException().isThrownBy(() -> this.lines.setLong(0, STOCK, Long.MAX_VALUE));
		assertThatExceptionOfType(UnsupportedOperationException.class).isThrownBy(() -> this.lines.getLong(0, NOTE))
			.withMessageContaining("Line.note");
		this.memory.failAllocation(1);
		assertThatExceptionOfType(AllocationException.class)
			.isThrownBy(() -> this.lines.set(0, NOTE, "x".repeat(99_999)));
		ElementType<Line> other = ElementTypes.of(Line.class,
				ElementTypes.mapped(String.class, LONG, Long::valueOf, String::valueOf));
		assertThatIllegalArgumentException()
			.isThrownBy(() -> this.lines.getLong(0, Component.of(other, "cents", long.class)))
			.withMessageContaining("another element type");
		assertThat(this.lines).containsExactly(line);
	}

	record Line(long cents, Integer stock, double weight, String note) {
	}

}
