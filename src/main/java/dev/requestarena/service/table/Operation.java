package dev.requestarena.service.table;

import java.util.Locale;

/**
 * What an aggregation can work out from a column, for each group.
 */
public enum Operation {

	SUM, MIN, MAX, MEAN,

	/** The number of different texts, leaving out blank cells. */
	DISTINCT;

	/** Returns the name of its parameter, which also ends its column's name. */
	public String label() {
		return name().toLowerCase(Locale.ROOT);
	}

}
