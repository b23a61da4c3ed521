package dev.requestarena.service.csv;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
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

	private final InputStream decompressed;

	private final TextBuffer text;

	private final Dialect dialect;

	private final Header header;

	private final RowParser parser;

	private final RowScanner scanner;

	private final RowWidths widths;

	private final Rows rows;

	private final @Nullable RepeatedHeaders repeats;

	private long toSkip;

	private CsvReader(InputStream decompressed, TextBuffer text, HeaderFinder.Layout layout, CsvOptions options,
			CsvLimits limits) {
		this.decompressed = decompressed;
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
	}

	/**
	 * Reads up to the end of the header.
	 * @param wanted the columns that will be asked for, which help to find the header
	 */
	public static CsvReader open(InputStream file, Collection<String> wanted, CsvOptions options, CsvLimits limits,
			LongRows longRows) throws IOException {
		InputStream decompressed = InputStream.nullInputStream();
		TextBuffer text = null;
		CsvReader reader = null;
		try {
			Upload upload = new Upload(file, limits);
			if (Encodings.isGzip(upload) || Encodings.isZip(upload)) {
				decompressed = Encodings.isGzip(upload) ? new Gunzip(upload) : new Unzip(upload);
				upload = new Upload(decompressed, limits);
			}
			TextInput input = Encodings.open(upload, options.charset());
			text = new TextBuffer(
					(options.footer() > 0) ? new FooterCutter(input, options.footer(), options.syntax()) : input,
					limits, longRows);
			reader = new CsvReader(decompressed, text, new HeaderFinder(text, options, limits, wanted).find(), options,
					limits);
			return reader;
		}
		catch (UnreadableException ex) {
			throw ex.at(1);
		}
		finally {
			if (reader == null) {
				if (text != null) {
					text.close();
				}
				decompressed.close();
			}
		}
	}

	public Header header() {
		return this.header;
	}

	public char delimiter() {
		return this.dialect.delimiter();
	}

	/** Returns the batch that {@link #next()} fills. */
	public Rows rows() {
		return this.rows;
	}

	/** Reads the next batch, and returns false at the end of the file. */
	public boolean next() throws IOException {
		while (readBatch()) {
			if (this.repeats != null) {
				this.repeats.dropFrom(this.rows);
			}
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
			return;
		}
		this.widths.check(this.text, this.parser, used);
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
		this.decompressed.close();
	}

}
