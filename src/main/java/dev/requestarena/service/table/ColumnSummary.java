package dev.requestarena.service.table;

import java.io.IOException;

import dev.requestarena.service.csv.Rows;
import dev.requestarena.service.reply.TableWriter;

/**
 * What an aggregation keeps of one column, in fields of the table of groups.
 */
sealed interface ColumnSummary permits NumberSummary, DistinctSummary {

	/** Takes in a batch, given the group of each of its rows. */
	void add(Rows rows, int[] groups);

	/** To be called at the end of the file, once the column's reading is settled. */
	default void settle(int groups) {
	}

	void write(int group, Operation operation, TableWriter writer) throws IOException;

}
