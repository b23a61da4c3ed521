package dev.requestarena.service.csv;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.util.Collection;

import org.jspecify.annotations.Nullable;

/**
 * Streams a CSV file in batches of rows, with no object for a row or a cell. Every row
 * that it returns is as wide as the header and has a cell that is not blank; a file that
 * cannot be read so is a {@link TableException}.
 * <p>
 * For one thread and one file. Closing it leaves the stream open.
 */
public final class CsvReader implements Closeable {

	private final Upload upload;

	private final TextBuffer text;

	private final Dialect dialect;

	private final Header header;

	private final RowParser parser;

	private final RowScanner scanner;

	private final RowWidths widths;

	private final Rows rows;

	private final @Nullable RepeatedHeaders repeats;

	private long toSkip;

	private long counted;

	private long leftOut;

	private CsvReader(Upload upload, TextBuffer text, HeaderFinder.Layout layout, CsvOptions options,
			CsvLimits limits) {
		this.upload = upload;
		this.text = text;
		this.dialect = layout.dialect();
		this.header = layout.header();
		this.parser = layout.parser();
		this.rows = new Rows(text, this.header.names().size(), this.dialect.delimiter());
		this.scanner = new RowScanner(text, this.rows, this.dialect.delimiter(), limits);
		this.widths = new RowWidths(this.header, this.dialect, options);
		this.repeats = (this.header.namedWidth() > 1 && options.headerLine() != CsvOptions.NO_HEADER)
				? new RepeatedHeaders(this.header.names()) : null;
		this.toSkip = options.skip();
		this.leftOut = Math.max(options.footer(), 0);
	}

	/**
	 * Reads up to the end of the header.
	 * @param wanted the columns that will be asked for, which help to find the header
	 */
	public static CsvReader open(InputStream file, Collection<String> wanted, CsvOptions options, CsvLimits limits,
			LongRows longRows) throws IOException {
		Upload upload = new Upload(file, limits);
		TextBuffer text = null;
		try {
			String start = Encodings.start(upload);
			if (start.startsWith(Encodings.GZIP) || start.startsWith(Encodings.ZIP)) {
				upload = upload.unpacked(start.startsWith(Encodings.ZIP));
			}
			text = new TextBuffer(Encodings.open(upload, options.charset()), options, limits, longRows);
			return new CsvReader(upload, text, new HeaderFinder(text, options, limits, wanted).find(), options, limits);
		}
		catch (Throwable failure) {
			if (text != null) {
				text.close();
			}
			upload.close();
			if (failure instanceof UnreadableException unreadable) {
				throw unreadable.at(1);
			}
			throw failure;
		}
	}

	public Header header() {
		return this.header;
	}

	public char delimiter() {
		return this.dialect.delimiter();
	}

	public Charset charset() {
		return this.upload.charset;
	}

	/** Counts the rows of all batches so far. */
	public long counted() {
		return this.counted;
	}

	/** Counts the other rows under the header, but for empty lines. */
	public long leftOut() {
		return this.leftOut;
	}

	/** Returns the batch that {@link #next()} fills. */
	public Rows rows() {
		return this.rows;
	}

	/** Reads the next batch, and returns false at the end of the file. */
	public boolean next() throws IOException {
		while (readBatch()) {
			this.leftOut += (this.repeats != null) ? this.repeats.dropFrom(this.rows) : 0;
			this.counted += this.rows.count;
			if (this.rows.count > 0) {
				return true;
			}
		}
		return false;
	}

	private boolean readBatch() throws IOException {
		this.rows.count = 0;
		readBufferedRows();
		while (this.rows.count == 0 && !this.text.ended) {
			this.text.refill();
			this.scanner.forgetIndex();
			readBufferedRows();
		}
		this.widths.checkOverhang(this.scanner.sawEmptyLastCell);
		return this.rows.count > 0;
	}

	private void readBufferedRows() throws IOException {
		TextBuffer text = this.text;
		while (this.rows.count < this.rows.capacity && text.position < text.limit) {
			if ((this.dialect.isPlain() && this.toSkip == 0 && this.scanner.scan())
					|| !this.parser.parse(text.position, text.line)) {
				return;
			}
			addParsedRow(text.line);
			text.position = this.parser.next;
			text.line = this.parser.nextLine;
		}
	}

	private void addParsedRow(long line) throws IOException {
		int used = this.parser.cellsInUse();
		if (used == 0 || this.toSkip > 0) {
			this.toSkip -= Math.min(used, 1);
			this.leftOut += (this.text.endOfLine(this.text.position) > this.text.position) ? 1 : 0;
			return;
		}
		this.widths.check(this.text, this.parser, used, this.counted + this.rows.count);
		int base = this.rows.nextPairs();
		for (int cell = 0; cell < this.rows.width; cell++) {
			boolean present = cell < this.parser.cells;
			this.rows.edges[base + 2 * cell] = (present ? this.parser.start(cell) : 0) - 1;
			this.rows.edges[base + 2 * cell + 1] = present ? this.parser.unescape(cell) : 0;
		}
		this.rows.set(this.rows.count++, base, line);
	}

	@Override
	public void close() throws IOException {
		this.text.close();
		this.upload.close();
	}

}
