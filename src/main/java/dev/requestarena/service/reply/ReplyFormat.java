package dev.requestarena.service.reply;

import java.io.IOException;
import java.io.OutputStream;
import java.util.List;

/**
 * The forms of a reply. All are UTF-8.
 */
public enum ReplyFormat {

	/** Commas, LF line ends, and quotes only where they are needed. */
	CSV,

	/** CSV with a byte-order mark, in which no cell can run as a formula. */
	SPREADSHEET,

	/** An array of objects. */
	JSON;

	/** Starts a reply with these columns. */
	public TableWriter open(List<String> columns, OutputStream out) throws IOException {
		return switch (this) {
			case CSV -> new CsvWriter(columns, out, false);
			case SPREADSHEET -> new CsvWriter(columns, out, true);
			case JSON -> new JsonWriter(columns, out);
		};
	}

}
