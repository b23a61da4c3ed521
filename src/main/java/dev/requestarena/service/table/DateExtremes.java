package dev.requestarena.service.table;

import org.jspecify.annotations.Nullable;

import dev.requestarena.allocator.Component;
import dev.requestarena.allocator.ElementType;
import dev.requestarena.allocator.ElementTypes;
import dev.requestarena.container.PmrVector;
import dev.requestarena.service.csv.Rows;
import dev.requestarena.service.date.DateColumn;
import dev.requestarena.service.date.DateOrder;

/**
 * The earliest and the latest date of each group, as they were written. Both orders of
 * day and month are followed, as the last row may settle that.
 */
final class DateExtremes {

	private static final ElementType<Extreme> EXTREME = ElementTypes.of(Extreme.class);

	private static final Component<Extreme, Long> MICROS = Component.of(EXTREME, "micros", long.class);

	private static final Component<Extreme, Integer> NANOS = Component.of(EXTREME, "nanos", int.class);

	private static final DateOrder[] ORDERS = { DateOrder.DMY, DateOrder.MDY };

	private static final int PER_GROUP = 2 * ORDERS.length;

	/** Above every date. For the latest, times are negated. */
	private static final Extreme NONE = new Extreme(Long.MAX_VALUE, 0, null);

	private final DateColumn dates;

	private final PmrVector<Extreme> extremes;

	DateExtremes(DateColumn dates, Workspace space) {
		this.dates = dates;
		this.extremes = space.make((allocator) -> new PmrVector<>(EXTREME, allocator));
	}

	/** Takes in a cell, and returns false if it is no date. */
	boolean add(int group, Rows rows, int row, int column) {
		if (!this.dates.observe(rows.bytes(), rows.start(row, column), rows.end(row, column), rows.line(row))) {
			return false;
		}
		if (this.extremes.size() <= PER_GROUP * group) {
			this.extremes.resize(PER_GROUP * (group + 1), NONE);
		}
		for (DateOrder order : ORDERS) {
			long micros = this.dates.micros(order);
			for (int sign = 1; sign >= -1; sign -= 2) {
				int index = indexOf(group, order, sign);
				long held = this.extremes.getLong(index, MICROS);
				if (sign * micros < held || (sign * micros == held
						&& (long) sign * this.dates.nanos() < this.extremes.getLong(index, NANOS))) {
					this.extremes.replace(index,
							new Extreme(sign * micros, sign * this.dates.nanos(), rows.text(row, column)));
				}
			}
		}
		return true;
	}

	private static int indexOf(int group, DateOrder order, int sign) {
		return PER_GROUP * group + ((order == DateOrder.DMY) ? 0 : 2) + ((sign > 0) ? 0 : 1);
	}

	@Nullable String result(int group, Operation operation) {
		int index = indexOf(group, this.dates.order(), (operation == Operation.MIN) ? 1 : -1);
		return (index < this.extremes.size()) ? this.extremes.get(index).text() : null;
	}

	record Extreme(long micros, int nanos, @Nullable String text) {
	}

}
